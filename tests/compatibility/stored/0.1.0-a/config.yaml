version: 1
run: stored
seed: 7
ensembles:
  - {K: 2, C: 4, L: 2, bias: 0.3, channel: bec}
  - {K: 1, C: 2, L: 3, sections: 2, width: 2, channel: bec}
  - {gallager: {columns: [{weight: 3}], rows: [{weight: 6}]}, channel: bec}
  - irregular:
      rows: [{K: 1, L: 2, share: 1}, {K: 2, L: 2, share: 3}]
      columns: [{weight: 5, share: 3}, {weight: 6}]
      noise_columns: [{weight: 2}]
    channel: bec
methods: [grid, tap]
tap: {N: 60, trials: 1, noise: independent, patience: 50, max_iterations: 500, resolution: 0.02}
grid: {size: 8, max_iterations: 5000, resolution: 0.0001}
