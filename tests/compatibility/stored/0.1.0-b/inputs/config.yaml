version: 1
run: stored
seed: 7
ensembles: [ar4ja.yaml]
methods: [grid]
tap: {N: 60, trials: 2, schedule: layered}
grid: {size: 8, max_iterations: 5000, resolution: 0.0001}
error_rates:
  noise: [0.4]
  ebn0: [2]
  lengths: [60]
  matrices:
    - {file: shifts.txt, name: table, lifting: 5, punctured: "0:5", bias: 0.5, channel: bec}
    - {file: regular.npz, variable: checks, transpose: false, channel: awgn}
  frames: 200
  frame_errors: 100
  max_iterations: 50
  schedule: layered
claims: {lengths: [12, 18]}
extensions:
  lifting: {trials: 2, frames: 10}
designs:
  rates: [1/2]
  gaussian_rates: [1/3]
  steps: 8
  N: 5000
  frames: 4
  efficiencies: [0.8]
  floor: {rate: 1/2, N: 1000, flip_rates: [0.06, 0.1], frames: 100, frame_errors: 5}
