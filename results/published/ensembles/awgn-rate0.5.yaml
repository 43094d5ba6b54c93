# An MN ensemble of rate 0.5, with its spinodal at 0.9711.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.025}
  - {K: 2, L: 1, share: 0.43672128}
  - {K: 3, L: 1, share: 0.3446249}
  - {K: 6, L: 1, share: 0.05530014}
  - {K: 9, L: 1, share: 0.08025204}
  - {K: 20, L: 2, share: 0.03347296}
  - {K: 28, L: 2, share: 0.00394302}
  - {K: 60, L: 2, share: 0.02068565}
  columns:
  - {weight: 4, unsure: 0, share: 0.00378773}
  - {weight: 10, unsure: 6, share: 0.99546216}
  - {weight: 60, unsure: 0, share: 0.00075011}
channel: awgn
