run: finished
seed: 3
ensembles:
  - {K: 1, C: 2, L: 3, sections: 2, width: 2, couple_noise: true, channel: bec}
methods: [tap]
tap: {N: 60, trials: 2, resolution: 0.01}
error_rates: {noise: [0.7], lengths: [60], frames: 200, frame_errors: 50, max_iterations: 50}
