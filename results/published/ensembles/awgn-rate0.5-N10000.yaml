# An MN ensemble of rate 0.5, with its spinodal at 0.9695.
# Measured on codes of N = 10000.
irregular:
  rows:
  - {K: 1, L: 1, sent: 1, share: 0.42032164}
  - {K: 4, L: 1, sent: 2, share: 0.1547685}
  - {K: 5, L: 1, sent: 4, share: 0.03958803}
  - {K: 5, L: 1, sent: 3, share: 0.15647829}
  - {K: 6, L: 1, sent: 5, share: 0.05502361}
  - {K: 4, L: 2, sent: 1, share: 0.0588599}
  - {K: 11, L: 2, sent: 11, share: 0.08373235}
  - {K: 11, L: 2, sent: 9, share: 0.03122769}
  columns:
  - {weight: 5, unsure: 2, sent: true, share: 0.04852292}
  - {weight: 7, unsure: 4, sent: true, share: 0.79212036}
  - {weight: 12, unsure: 9, sent: false, share: 0.15935671}
channel: awgn
