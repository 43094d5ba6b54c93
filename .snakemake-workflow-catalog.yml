usage:
  mandatory-flags:
    desc: >-
      The rules import the Python package of this repository. Install it where Snakemake runs, from
      the same commit: `pip install git+URL@TAG`. Jobs in the conda environment take it from there
      too. For a quick run, add `--configfile config/smoke.yaml`.
    flags: []
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
