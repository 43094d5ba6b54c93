# The kernels use numba's private interfaces, and the rules some of Snakemake's. This finds out
# before a user does when a new release of either breaks them.
name: Newest dependencies

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  unlocked:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m venv .venv
      - run: .venv/bin/pip install --editable ".[dev]"
      # Beyond the bound in pyproject.toml, which pip then only warns of.
      - run: .venv/bin/pip install --upgrade snakemake
      - run: .venv/bin/python -m pytest --numprocesses=2 --dist=loadgroup
      - run: .venv/bin/snakemake --cores all check_figures
      - run: bash tests/workflow/deployment/deploy.sh
