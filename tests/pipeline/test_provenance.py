"""provenance.json names what computed each table, whatever happened since."""

import json
import shutil
from importlib.metadata import version

import pytest
from sandbox import Sandbox

from mncodes.formats.tables import read_table
from mncodes.pipeline.provenance import published_origins, write_provenance

STUDY = "ensembles=[{K: 1, C: 2, L: 3, channel: bec}]"
TABLE = "results/smoke/tables/study.csv"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    sandbox = Sandbox(tmp_path_factory.mktemp("study"))
    sandbox.snakemake(TABLE, "--config", STUDY)
    return sandbox


@pytest.fixture
def study(finished, tmp_path):
    sandbox = Sandbox(tmp_path)
    for name in ("results", ".snakemake"):
        shutil.copytree(finished.folder / name, tmp_path / name)
    return sandbox


def provenance(sandbox):
    return json.loads((sandbox.run / "provenance.json").read_text())


def test_a_table_keeps_its_own_settings_and_versions_until_it_is_computed_again(study):
    assert study.pending_rules(TABLE, "--config", STUDY) == set()
    metadata = study.folder / "src" / "numpy-9.9.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: numpy\nVersion: 9.9\n")
    assert "solve_grid" in study.pending_rules(TABLE, "--config", STUDY)

    changed = ["--config", STUDY, "grid={max_iterations: 20}"]
    study.snakemake("results/smoke/tables/shannon.csv", *changed)
    record = provenance(study)["tables"]["study.csv"]
    assert record["versions"]["numpy"] == version("numpy")
    assert record["config"]["grid.max_iterations"] == 100_000
    assert "study.csv" in provenance(study)["outdated"]

    assert "hit its cap" in study.snakemake("results/smoke/provenance.json", *changed)
    record = provenance(study)["tables"]["study.csv"]
    assert (record["versions"]["numpy"], record["config"]["grid.max_iterations"]) == ("9.9", 20)
    assert provenance(study)["outdated"] == []
    assert "hit its cap" in read_table(study.folder / TABLE).notes[0]


@pytest.mark.parametrize("lost", [".snakemake", "results/smoke/grid"])
def test_a_change_is_seen_even_if_earlier_files_are_gone(study, lost):
    shutil.rmtree(study.folder / lost)
    assert "solve_grid" in study.pending_rules(TABLE, "--config", STUDY, "grid={size: 16}")


def test_a_runs_name_stays_as_it_was_typed(study):
    assert "results/1.10/" in study.snakemake("--dry-run", "fig1a", "--config", "run=1.10")


@pytest.mark.parametrize(
    "damage", [lambda text: text.replace('"size": 32', '"size": 16'), str.upper]
)
def test_a_provenance_of_other_settings_is_written_again(study, damage):
    target, path = (
        ["results/smoke/provenance.json", "--config", STUDY],
        study.run / "provenance.json",
    )
    study.snakemake(*target)
    path.write_text(damage(path.read_text()))
    assert study.pending_rules(*target) == {"provenance"}


def test_publishing_keeps_the_origins_of_tables_that_it_does_not_replace(tmp_path):
    path, origin = tmp_path / "provenance.json", {"config": {"seed": 1}, "versions": {}}
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/long.csv").touch()
    path.write_text(json.dumps({"tables": {"long.csv": origin, "deleted.csv": origin}}))
    write_provenance(path, {"seed": 2}, [], published_origins(tmp_path))
    written = json.loads(path.read_text())
    assert (written["tables"], written["outdated"]) == ({"long.csv": origin}, ["long.csv"])
