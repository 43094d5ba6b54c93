run: finished
ensembles:
  - {K: 1, C: 2, L: 3, channel: bec}
grid: {size: 8, resolution: 0.0001}
