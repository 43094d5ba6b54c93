"""Print mncodes.yaml, the conda environment, from requirements.lock.

Conda gives Python, and pip the rest: conda's own packages may have other names and releases.
Snakemake and mncodes are left out. Snakemake adds its own search path to each script's, so a job
takes both from where the run was started.
"""

from pathlib import Path

locked = (Path(__file__).parents[2] / "requirements.lock").read_text().splitlines()

print("# Written by `make locks`. Only `--software-deployment-method conda` reads this.")
print("channels:\n  - conda-forge\ndependencies:\n  - python=3.11\n  - pip\n  - pip:")
for requirement in locked:
    if not requirement.startswith("snakemake"):
        print(f"      - {requirement}")
