# The paper's scale. docs/config.md explains every key.
version: 1
run: paper
seed: 2000

fig1a:
  K: 3
  L: 3
  C: [4, 5, 6, 8, 12, 20]
  biased_C: 6
  biases: [0.3, 0.25, 0.2, 0.15, 0.1, 0.05, 0.02]
  inset: {C: 6, perturbation: 0.01, grid_size: 64, steps: 24}

fig1b:
  K: 2
  L: 2
  C: [3, 4, 5, 6, 7, 8, 10, 12, 16, 20]
  inset: {C: 4, perturbation: 0.1, grid_size: 64, steps: 24}

# Your own study: see docs/tutorial.md.
ensembles: []
methods: auto
solutions:
  noise: []
  known: [0]
  field_scales: [1]
error_rates:
  noise: []
  ebn0: []
  lengths: [1000, 10000]
  matrices: []
  frames: 10000
  frame_errors: 100
  frames_per_job: 100000
  max_iterations: auto
  schedule: flooding
  construction: random

tap:
  N: 10000
  trials: 10
  noise: fixed_weight
  schedule: auto
  patience: 200
  max_iterations: auto
  resolution: 0.001

monte_carlo:
  samples: 100000
  starts: 10
  measurements: 10
  max_iterations: auto
  resolution: 0.001

grid:
  size: 128
  max_iterations: 100000
  resolution: 0.000004

claims:
  N: 10000
  trials: 10
  samples: 100000
  grid_size: 64
  lengths: [12, 16, 20, 24, 28]

benchmark:
  N: 10000
  repeats: 3

extensions:
  finite_size:
    lengths: [100, 300, 1000, 3000, 10000, 30000, 100000]
    bits: 2000000
    floor_flip_rates: [0.02, 0.04, 0.06, 0.08]
  irregular:
    generations: 60
    N: 100000
    frames: 10
    flip_rates: [0.14, 0.143, 0.147, 0.155, 0.16, 0.165, 0.167, 0.169, 0.171]
  coupled:
    sections: 24
    widths: [1, 2, 3, 4, 5, 6, 7]
    grid_size: 32
    trials: 10
    max_iterations: 3000
    further_flip_rates: [0.105, 0.106, 0.107, 0.108, 0.109]
    codes:
      - {K: 3, C: 6, L: 3, sections: 63, width: 5, N: 504000, flip_rates: [0.095, 0.103]}
      - {K: 2, C: 4, L: 2, sections: 16, width: 2, N: 320000, flip_rates: [0.095, 0.103, 0.106]}
  blind: {sections: 48, width: 8, checks: 48000, frames: 3, resolution: 0.001}
  lifting: {trials: 10, frames: 1000}

designs:
  rates: [2/3, 1/2, 1/3, 1/5, 1/10]
  gaussian_rates: [1/2]
  steps: 40
  N: 100000
  frames: 10
  efficiencies: [0.94, 0.96, 0.97, 0.98]
  floor:
    rate: 1/2
    N: 10000
    flip_rates: [0.08, 0.09, 0.0925, 0.095, 0.1]
    frames: 40000
    frame_errors: 20
  equal_length: {lengths: [1000, 10000], frames: 20000, frame_errors: 50}
