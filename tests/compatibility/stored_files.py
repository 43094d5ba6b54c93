"""Files that earlier releases wrote, and what their tests share. Edit none of those files.

stored/    by commit  holds
0.1.0-a    3a06c3c    a config with its table and provenance; .npz files of format 1; a matrix
0.1.0-b    7bb8b0b    inputs/config.yaml with its tables and provenance; .npz files of format 2, for
                      quantiles.npz with `tap.noise: independent`; a design; a finished run
0.1.0-c    a9adb11    two designs; a finished run
1.0.0      0cf5157    a config with its tables, provenance, codes and frames; a design; three
                      exported codes; the columns of each published table; and `readings.json`

`readings.json` has the code that 1.0.0 reads in each file. Finished runs lack logs and figures.
"""

import json
import os
from pathlib import Path

import forked_snakemake
import pytest
from oracles import ROOT

import mncodes as mn

STORED = Path(__file__).with_name("stored")


def each_stored(*patterns):
    """Run a test for the `path` of each file that matches."""
    paths = [path for pattern in patterns for path in sorted(STORED.glob(pattern))]
    assert all(any(STORED.glob(pattern)) for pattern in patterns)
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(STORED)))


def read_json(path):
    return json.loads(path.read_text())


def assert_keeps(new, old, place=""):
    """All that `old` holds is in `new`, which may hold more."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key}"
            assert_keeps(new[key], value, f"{place}.{key}")
    elif isinstance(old, list):
        for own, other in zip(new, old, strict=True):
            assert_keeps(own, other, place)
    else:
        assert new == old, place


def make_tables(folder, run):
    """Run the config.yaml in `folder`. provenance.json needs every table, and no figure."""
    arguments = [f"results/{run}/provenance.json", "--configfile=config.yaml", "--cores=1"]
    status, printed = forked_snakemake.run(
        [*arguments, f"--snakefile={ROOT / 'Snakefile'}"],
        folder,
        os.environ | {"PYTHONPATH": str(Path(mn.__file__).parent.parent)},
    )
    assert status == 0, printed
    return folder / "results" / run
