# An MN ensemble of rate 0.5, with its spinodal at 0.1083.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.025}
  - {K: 2, L: 1, share: 0.39980789}
  - {K: 3, L: 1, share: 0.35342662}
  - {K: 6, L: 1, share: 0.08726509}
  - {K: 9, L: 1, share: 0.06506397}
  - {K: 13, L: 2, share: 0.0050507}
  - {K: 20, L: 2, share: 0.0455325}
  - {K: 28, L: 2, share: 0.00203586}
  - {K: 41, L: 2, share: 0.00012982}
  - {K: 60, L: 2, share: 0.01668754}
  columns:
  - {weight: 10, unsure: 6, share: 0.99802065}
  - {weight: 34, unsure: 0, share: 0.00119488}
  - {weight: 60, unsure: 0, share: 0.00078447}
channel: bsc
