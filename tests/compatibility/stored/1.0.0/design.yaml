# An MN ensemble of rate 0.5, with its spinodal at 0.4724.
# Measured on codes of N = 200.
irregular:
  rows:
  - {K: 1, L: 1, sent: 1, share: 0.44435341}
  - {K: 4, L: 1, sent: 3, share: 0.2225763}
  - {K: 4, L: 1, sent: 2, share: 0.11125}
  - {K: 8, L: 2, sent: 8, share: 0.00333333}
  - {K: 8, L: 2, sent: 7, share: 0.21575968}
  - {K: 10, L: 2, sent: 10, share: 0.00272727}
  columns:
  - {weight: 7, unsure: 4, sent: true, share: 0.426313}
  - {weight: 6, unsure: 2, sent: true, share: 0.42326883}
  - {weight: 7, unsure: 3, sent: true, share: 0.039125}
  - {weight: 12, unsure: 9, sent: false, share: 0.0394995}
  - {weight: 12, unsure: 8, sent: false, share: 0.0588706}
  - {weight: 10, unsure: 4, sent: false, share: 0.00692308}
  - {weight: 12, unsure: 6, sent: false, share: 0.006}
channel: bec
