"""A wheel, installed far from the checkout. Its dependencies are borrowed, to need no network."""

import os
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import yaml
from hatchling.builders.wheel import WheelBuilder
from oracles import ROOT
from packaging.requirements import Requirement
from packaging.version import Version

from mncodes.pipeline.records import COMPUTING, DRAWING


def locked(name):
    return {line.partition("==")[0]: line for line in (ROOT / name).read_text().splitlines()}


def test_a_run_installs_what_it_needs_and_no_tools():
    run, development = locked("requirements.lock"), locked("requirements-dev.lock")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert {name.partition(">")[0] for name in project["dependencies"]} <= run.keys()
    assert not run.keys() & {"ldpc", "mypy", "pytest", "ruff", "snakefmt", "stim"}
    assert {line.split()[0] for line in run.values()} <= {
        line.split()[0] for line in development.values()
    }


def test_the_conda_file_follows_the_dependencies():
    derived = subprocess.check_output([sys.executable, ROOT / "workflow/envs/derive.py"], text=True)
    assert derived == (ROOT / "workflow/envs/mncodes.yaml").read_text()
    pinned = yaml.safe_load(derived)["dependencies"][-1]["pip"]
    assert {locked("requirements.lock")[name] for name in COMPUTING[2:] + DRAWING} <= set(pinned)


def test_snakemakes_major_version_is_bounded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    [allowed] = [
        r.specifier for r in map(Requirement, project["dependencies"]) if r.name == "snakemake"
    ]
    release = locked("requirements.lock")["snakemake"].partition("==")[2]
    assert release in allowed and f"{Version(release).major + 1}.0" not in allowed


def test_a_wheel_reproduces_from_a_path_with_spaces_and_without_a_home(smoke, tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    prefix, work = tmp_path / "my env", tmp_path / "my work"
    venv.create(prefix)
    python = prefix / "bin" / "python"
    install = ["--python", python, "install", "--quiet", "--no-deps", "--no-index", wheel]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": prefix}))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    work.mkdir()
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    # Nobody can make a folder below a file, not even root.
    environment["HOME"] = f"{wheel}/home"

    command = [prefix / "bin" / "mncodes", "reproduce", "fig1a", "--configfile", "smoke"]
    subprocess.run(command, cwd=work, env=environment, check=True)

    assert (work / "results/smoke/tables/fig1a.csv").read_text() == smoke.tables()["fig1a.csv"]
    assert (work / "results/smoke/figures/fig1a.pdf").exists()
    assert (packages / "mncodes/bundle/results/published/tables/fig1a.csv").exists()
