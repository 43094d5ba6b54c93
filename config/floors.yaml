# The design for N = 1000 beside AR4JA, down to about one lost message in a million.
# Run it from the top of the checkout: mncodes reproduce --configfile config/floors.yaml
run: floors
ensembles:
  - results/published/ensembles/awgn-rate0.5-N1000.yaml
  - name: AR4JA
    protograph: {base: [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], punctured: [4]}
    channel: awgn
error_rates:
  lengths: [1000]
  ebn0: [1.5, 1.8, 2.1]
  frames: 2000000
  frame_errors: 30
  max_iterations: 200
  schedule: layered
  construction: peg
