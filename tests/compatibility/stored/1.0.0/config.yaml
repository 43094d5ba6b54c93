version: 1
run: stored
seed: 7
ensembles:
  - {K: 2, C: 4, L: 2, channel: bec}
  - {name: gallager, gallager: {columns: [{weight: 3}], rows: [{weight: 6}]}, channel: bec}
  - name: ar4ja
    protograph: {base: [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], punctured: [4]}
    channel: bec
methods: [grid, tap]
tap: {N: 60, trials: 2, schedule: auto, resolution: 0.02}
grid: {size: 8, resolution: 0.0001}
error_rates:
  noise: [0.3]
  lengths: [60]
  matrices: [{file: ar4ja.alist, name: exported, punctured: "0:30", channel: bec}]
  frames: 200
  frames_per_job: 1000
  max_iterations: 1000
  construction: peg
