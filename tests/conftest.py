import json
import os
import shlex
from pathlib import Path

import pytest
from hypothesis import settings
from sandbox import Sandbox

from mncodes.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=30)
settings.load_profile("seeded")

# In each of the many processes that the tests start, OpenBLAS's idle threads would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# These run Snakemake or the compiler in nearly every test.
_ALWAYS_SLOW = ("tests/workflow/", "tests/kernels/", "tests/pipeline/test_provenance.py")


@pytest.fixture(autouse=True)
def lanes_from_the_start(monkeypatch):
    """A short batch would otherwise go frame by frame until the lanes are compiled."""
    monkeypatch.setattr("mncodes.tap.batches._WORK_BEFORE_COMPILING", 0)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share the smoke run go to one process, and the long ones start first."""
    for item in items:
        if "smoke" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("smoke"))
        if "smoke" in item.fixturenames or item.nodeid.startswith(_ALWAYS_SLOW):
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: "smoke" not in item.fixturenames and "workflow" not in item.nodeid)


@pytest.fixture(scope="session")
def smoke(tmp_path_factory):
    """A copy of the project in which the smoke workflow has run on two cores."""
    sandbox = Sandbox(tmp_path_factory.mktemp("smoke"))
    sandbox.snakemake("all")
    return sandbox


@pytest.fixture
def matrices():
    """A folder of other people's alist files, with an index.tsv."""
    if "MNCODES_TEST_MATRICES" not in os.environ:
        pytest.skip("MNCODES_TEST_MATRICES is not set")
    return Path(os.environ["MNCODES_TEST_MATRICES"])


@pytest.fixture
def ar4ja():
    """AR4JA_4096_8192.qc of aff3ct/configuration_files."""
    if "MNCODES_TEST_AR4JA" not in os.environ:
        pytest.skip("MNCODES_TEST_AR4JA is not set")
    return Path(os.environ["MNCODES_TEST_AR4JA"])


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line, in an empty folder. Returns its output, or else its error."""
    monkeypatch.chdir(tmp_path)

    def run(command, status=0):
        assert main(shlex.split(command)) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


@pytest.fixture
def run_json(run):
    return lambda command: json.loads(run(f"{command} --json"))


@pytest.fixture
def foreign_settings():
    """Environment variables of a notebook, and of a user who debugs other code."""
    backend = "module://matplotlib_inline.backend_inline"
    return {"MPLBACKEND": backend, "NUMBA_DISABLE_JIT": "1", "NUMBA_NUM_THREADS": "0"}
