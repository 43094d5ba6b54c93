# An MN ensemble of rate 0.1, with its spinodal at 0.3153.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.005}
  - {K: 2, L: 1, share: 0.36283303}
  - {K: 3, L: 1, share: 0.20711429}
  - {K: 4, L: 1, share: 0.16945869}
  - {K: 6, L: 1, share: 0.02228571}
  - {K: 9, L: 1, share: 0.13511415}
  - {K: 20, L: 1, share: 0.03252987}
  - {K: 28, L: 1, share: 0.02389788}
  - {K: 60, L: 1, share: 0.01445833}
  - {K: 1, L: 2, share: 0.02042891}
  - {K: 60, L: 2, share: 0.00687913}
  columns:
  - {weight: 60, unsure: 56, share: 0.96579265}
  - {weight: 60, unsure: 49, share: 0.03019368}
  - {weight: 60, unsure: 26, share: 0.00401368}
channel: bsc
