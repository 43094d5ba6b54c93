"""The version has one source, and every place that shows it agrees."""

import os
import subprocess
import sys

import yaml
from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager
from oracles import ROOT

from mncodes.basics.version import VERSION

SHOW = """
from mncodes.cli import main
from mncodes.pipeline.records import COMPUTING, package_versions

print(package_versions(COMPUTING)["mncodes"])
main(["--version"])
"""


def test_the_citation_and_the_package_name_this_release():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == VERSION
    assert ProjectMetadata(str(ROOT), PluginManager()).version == VERSION


def test_an_older_installation_does_not_lend_its_number(tmp_path):
    stale = tmp_path / "mncodes-0.0.1.dist-info"
    stale.mkdir()
    (stale / "METADATA").write_text("Metadata-Version: 2.1\nName: mncodes\nVersion: 0.0.1\n")
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT / 'src'}"}
    shown = subprocess.check_output([sys.executable, "-c", SHOW], env=environment, text=True)
    assert shown.split() == [VERSION, VERSION]
