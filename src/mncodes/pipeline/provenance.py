"""The software that a run used."""

import platform
from importlib.metadata import version

_PACKAGES = [
    "mncodes",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "llvmlite",
    "pandas",
    "matplotlib",
    "seaborn",
]


def package_versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
