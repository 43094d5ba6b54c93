# What the jobs import besides mncodes itself. Only `--software-deployment-method conda` reads this.
channels:
  - conda-forge
dependencies:
  - python >=3.11
  - numba >=0.61
  - numpy >=2.0
  - pandas >=2.2
  - scipy >=1.15
  - seaborn >=0.13
