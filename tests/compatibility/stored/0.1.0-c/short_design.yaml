# An MN ensemble of rate 0.5, with its spinodal at 0.9495.
# Chosen on codes of N = 1000.
irregular:
  rows:
  - {K: 1, L: 1, sent: 1, share: 0.44041123}
  - {K: 4, L: 1, sent: 3, share: 0.08735869}
  - {K: 4, L: 1, sent: 2, share: 0.14915962}
  - {K: 5, L: 1, sent: 4, share: 0.03002655}
  - {K: 6, L: 1, sent: 3, share: 0.01638515}
  - {K: 7, L: 1, sent: 6, share: 0.01056983}
  - {K: 6, L: 2, sent: 5, share: 0.03449004}
  - {K: 7, L: 2, sent: 6, share: 0.23159889}
  columns:
  - {weight: 6, unsure: 3, sent: true, share: 0.58461184}
  - {weight: 7, unsure: 4, sent: true, share: 0.00728639}
  - {weight: 6, unsure: 2, sent: true, share: 0.22915616}
  - {weight: 11, unsure: 5, sent: true, share: 0.02318836}
  - {weight: 11, unsure: 3, sent: true, share: 0.0365797}
  - {weight: 12, unsure: 9, sent: false, share: 0.01507482}
  - {weight: 12, unsure: 8, sent: false, share: 0.08646709}
  - {weight: 15, unsure: 7, sent: false, share: 0.01763563}
channel: awgn
