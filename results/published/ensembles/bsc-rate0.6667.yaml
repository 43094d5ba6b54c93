# An MN ensemble of rate 0.666667, with its spinodal at 0.0592.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.03333333}
  - {K: 2, L: 1, share: 0.49354316}
  - {K: 3, L: 1, share: 0.35718025}
  - {K: 13, L: 2, share: 0.07486501}
  - {K: 20, L: 2, share: 0.01743599}
  - {K: 60, L: 2, share: 0.02364226}
  columns:
  - {weight: 7, unsure: 3, share: 0.84729264}
  - {weight: 8, unsure: 4, share: 0.14901568}
  - {weight: 34, unsure: 0, share: 0.00369168}
channel: bsc
