# An MN ensemble of rate 0.25, with its spinodal at 0.7292.
irregular:
  rows:
  - {K: 1, L: 1, share: 0.14492271}
  - {K: 2, L: 1, share: 0.21699638}
  - {K: 3, L: 1, share: 0.50858826}
  - {K: 8, L: 2, share: 0.12949265}
  columns:
  - {weight: 11, unsure: 7, share: 0.20631594}
  - {weight: 13, unsure: 9, share: 0.7453017}
  - {weight: 12, unsure: 6, share: 0.02488235}
  - {weight: 13, unsure: 5, share: 0.0235}
channel: bec
