# An MN ensemble of rate 0.333333, with its spinodal at 0.1728.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.01666667}
  - {K: 2, L: 1, share: 0.35600647}
  - {K: 3, L: 1, share: 0.35346227}
  - {K: 6, L: 1, share: 0.10388328}
  - {K: 9, L: 1, share: 0.09004894}
  - {K: 20, L: 1, share: 0.04139161}
  - {K: 28, L: 1, share: 0.00995215}
  - {K: 60, L: 2, share: 0.02858861}
  columns:
  - {weight: 17, unsure: 13, share: 0.92602396}
  - {weight: 32, unsure: 13, share: 0.07155542}
  - {weight: 42, unsure: 8, share: 0.00242062}
channel: bsc
