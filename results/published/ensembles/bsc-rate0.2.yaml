# An MN ensemble of rate 0.2, with its spinodal at 0.2420.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.01}
  - {K: 2, L: 1, share: 0.35201902}
  - {K: 3, L: 1, share: 0.30416142}
  - {K: 4, L: 1, share: 0.04718653}
  - {K: 6, L: 1, share: 0.07920532}
  - {K: 9, L: 1, share: 0.12033656}
  - {K: 13, L: 1, share: 0.00816307}
  - {K: 28, L: 1, share: 0.04903532}
  - {K: 60, L: 1, share: 0.00861507}
  - {K: 2, L: 2, share: 0.00761269}
  - {K: 60, L: 2, share: 0.013665}
  columns:
  - {weight: 23, unsure: 19, share: 0.00210502}
  - {weight: 31, unsure: 27, share: 0.98926633}
  - {weight: 32, unsure: 13, share: 0.00750189}
  - {weight: 60, unsure: 0, share: 0.00112676}
channel: bsc
