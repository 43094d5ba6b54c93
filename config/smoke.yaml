# The same rules as the paper's run, small enough for a test.
run: smoke

fig1a:
  C: [6]
  biases: [0.1]
  inset: {grid_size: 16, steps: 5}

fig1b:
  C: [4, 6]
  inset: {grid_size: 16, steps: 5}

tap: {N: 2000, trials: 3, resolution: 0.002}
monte_carlo: {samples: 10000, starts: 3, resolution: 0.002}
grid: {size: 32, resolution: 0.00002}
claims: {N: 1000, trials: 2, samples: 4000, grid_size: 32}
benchmark: {N: 500, repeats: 1}
