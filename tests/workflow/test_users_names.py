"""A study and its report, with names and paths that look like numbers and markup."""

import json
import shutil

from oracles import PUBLISHED
from sandbox import Sandbox

import mncodes as mn
from mncodes.formats.tables import read_table

MARKUP = "</script><b>"


def test_names_and_paths_stay_text(tmp_path, foreign_settings):
    sandbox = Sandbox(tmp_path / f"a $b'{MARKUP}")
    sandbox.environment |= foreign_settings
    files = [sandbox.folder / name for name in ("96.33.964", "96.33.965")]
    for file in files:
        mn.write_matrix(file, mn.draw_code(mn.Ensemble.gallager(3, 6), N=48, seed=1).H)
    matrices = [{"file": str(file), "channel": "bec"} for file in files]
    study = json.dumps({"noise": [0.4], "frames": 8, "matrices": matrices})
    sandbox.snakemake("--report=r.html", "--report-after-run", "--config", f"error_rates={study}")

    for table in ("error_rates", "error_rates_limits"):
        codes = read_table(sandbox.run / "tables" / f"{table}.csv").code
        assert list(codes) == ["96.33.964", "96.33.965"]
    report = (sandbox.folder / "r.html").read_text()
    assert "96.33.964" in report and MARKUP not in report

    shutil.copytree(PUBLISHED / "tables", sandbox.folder / "results/published/tables")
    assert {"check", "write_article"} <= sandbox.pending_rules("check", "claims")
