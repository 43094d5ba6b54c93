# An MN ensemble of rate 0.5, with its spinodal at 0.1082.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.025}
  - {K: 2, L: 1, share: 0.35528401}
  - {K: 3, L: 1, share: 0.39796709}
  - {K: 6, L: 1, share: 0.02012853}
  - {K: 9, L: 1, share: 0.1542049}
  - {K: 41, L: 2, share: 0.01820067}
  - {K: 60, L: 2, share: 0.0292148}
  columns:
  - {weight: 10, unsure: 6, share: 0.69685217}
  - {weight: 13, unsure: 9, share: 0.26987344}
  - {weight: 42, unsure: 8, share: 0.03327439}
channel: bsc
