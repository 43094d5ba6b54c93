"""Whatever has happened to a run's folder, the next run leaves the tables of a fresh one.

That holds for the workflow alone, and as a module between two rules of a user's.
MNCODES_EVENT_ROUNDS sets how often each event happens.
"""

import json
import os
import random
import re
import shutil
import signal
import subprocess

import psutil
import pytest
from sandbox import Sandbox, has_ended, wait_until

import mncodes as mn
from mncodes.formats.storage import save_codes

STUDY = {
    "ensembles": [{"K": 1, "C": 2, "L": 3, "channel": "bec"}],
    "methods": ["grid", "tap"],
    "tap": {"N": 100, "trials": 2, "resolution": 0.01},
}
# No kernel depends on this module, so an edit compiles nothing.
MODULE, BEFORE, AFTER = "src/mncodes/formats/tables.py", ".12g", ".7g"
TABLES = ["study.csv", "study_trials.csv", "study_free_energies.csv"]

IMPORTER = """
module mn:
    snakefile: "workflow/Snakefile"
    config: config

use rule * from mn exclude draw_matrices as mn_*

rule before:
    input: "mine.npz"
    output: "results/{run}/matrices/{code}/0.npz"
    shell: "cp {input} {output}"

rule after:
    input: "results/{run}/tables/study.csv"
    output: "results/{run}/after.csv"
    shell: "cp {input} {output}"
"""


class Study:
    def __init__(self, folder, is_module):
        folder.mkdir()
        self.sandbox, self.folder = Sandbox(folder), folder
        self.name, self.seed, self.is_edited = "first", 1, False
        self.is_module, self.own_seed = is_module, None
        if is_module:
            (folder / "Snakefile").write_text(IMPORTER)
            self.draw_own_matrices(1)

    def draw_own_matrices(self, seed):
        ensemble, self.own_seed = mn.Ensemble.regular(K=1, C=2, L=3), seed
        codes = [(trial, mn.draw_code(ensemble, 100, seed=10 * seed + trial)) for trial in (0, 1)]
        save_codes(self.folder / "mine.npz", codes)

    @property
    def run(self):
        return self.folder / "results" / self.name

    def arguments(self):
        config = STUDY | {"run": self.name, "seed": self.seed, "grid": {"size": 8 * self.seed}}
        (self.folder / "study.json").write_text(json.dumps(config))
        targets = [f"results/{self.name}/tables/{name}" for name in TABLES]
        if not self.is_module:
            return ["study.json", "--", *targets]
        # With jobs of the user's own, a kill leaves Snakemake's lock and its incomplete files.
        flags = ["--nolock", "--rerun-incomplete"]
        return ["study.json", *flags, "--", *targets, f"results/{self.name}/after.csv"]

    def start(self):
        """Returns once a job is at work."""
        shutil.rmtree(self.run / "logs", ignore_errors=True)
        command = [*self.sandbox.command()[:-2], *self.arguments()]
        command.insert(3, "--cores=2")
        options = {"cwd": self.folder, "env": self.sandbox.environment}
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **options)
        wait_until(lambda: list(self.run.glob("logs/**/*.log")))
        return process

    def finish(self):
        """Returns whether a job of ours ran."""
        printed = self.sandbox.snakemake("--configfile", "config/smoke.yaml", *self.arguments())
        if self.is_module:
            assert (self.run / "after.csv").read_text() == self.tables()["study.csv"]
            return bool(re.search(r"rule mn_\w+:", printed))
        return "Nothing to be done" not in printed

    def tables(self):
        return {path.name: path.read_text() for path in self.run.glob("tables/*.csv")}

    def edit(self):
        old, new = (AFTER, BEFORE) if self.is_edited else (BEFORE, AFTER)
        (self.folder / MODULE).write_text((self.folder / MODULE).read_text().replace(old, new))
        self.is_edited ^= True


# Each event returns whether anything has to be computed again, or None if either is right.


def change_a_setting(study, rng):
    study.seed = 3 - study.seed
    return True


def edit_a_module(study, rng):
    study.edit()
    return True


def add_a_comment(study, rng):
    with (study.folder / MODULE).open("a") as file:
        file.write("# A remark.\n")
    return False


def replace_the_users_file(study, rng):
    study.draw_own_matrices(3 - study.own_seed)
    return True


def bring_it_from_elsewhere(study, rng):
    """Under another name, with new times in any order, and without Snakemake's state."""
    source, study.name = study.run, f"run{rng.randrange(10**6)}"
    shutil.copytree(source, study.run)
    for path in [*study.run.rglob("*.*"), *study.folder.glob("workflow/scripts/*.py")]:
        os.utime(path, (0, rng.randrange(10**9)))
    if study.is_module:  # the user's own rule goes by times
        os.utime(study.folder / "mine.npz", (0, 0))
    shutil.rmtree(study.folder / ".snakemake")
    return False


def copy_it_and_change_a_setting(study, rng):
    return bring_it_from_elsewhere(study, rng) | change_a_setting(study, rng)


def delete_earlier_files(study, rng):
    for name in rng.sample(["matrices", "channel", "tap", "grid"], 2):
        shutil.rmtree(study.run / name, ignore_errors=True)
    # Only the records of the jobs that read them tell what the user's matrices were.
    return None if study.is_module and not (study.run / "matrices").exists() else False


def delete_tables(study, rng):
    for name in rng.sample(TABLES, 2):
        (study.run / "tables" / name).unlink()
    return True


def spoil_a_table(study, rng):
    path = rng.choice(sorted(study.run.glob("tables/*.csv")))
    path.write_text(path.read_text().replace("0.4", "0.3"))
    return True


def kill_snakemake_and_change_back(study, rng):
    change_a_setting(study, rng)
    process = study.start()
    jobs = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGKILL)
    process.wait()
    wait_until(lambda: all(has_ended(job.pid) for job in jobs))
    change_a_setting(study, rng)
    return None


def edit_during_a_run_and_undo(study, rng):
    change_a_setting(study, rng)
    with study.start():
        study.edit()
    study.edit()
    return True


EVENTS = [
    change_a_setting,
    edit_a_module,
    add_a_comment,
    bring_it_from_elsewhere,
    copy_it_and_change_a_setting,
    delete_earlier_files,
    delete_tables,
    spoil_a_table,
    kill_snakemake_and_change_back,
    edit_during_a_run_and_undo,
]


def fresh_tables_beside(first):
    """A function for the tables of a fresh run like any study. `first` has just had its own."""

    def key_of(study):
        return study.seed, study.is_edited, study.own_seed

    known = {key_of(first): first.tables()}
    assert first.tables()

    def of(study):
        key = key_of(study)
        if key not in known:
            fresh = Study(first.folder.with_name(f"fresh{len(known)}"), study.is_module)
            fresh.seed = study.seed
            if study.is_edited:
                fresh.edit()
            if study.is_module:
                fresh.draw_own_matrices(study.own_seed)
            fresh.finish()
            assert fresh.tables() not in [{}, *known.values()]
            known[key] = fresh.tables()
        return known[key]

    return of


@pytest.mark.parametrize("is_module", [False, True], ids=["alone", "module"])
def test_after_any_series_of_events_the_tables_are_a_fresh_runs(tmp_path, is_module):
    rng, study = random.Random(18), Study(tmp_path / "study", is_module)
    events = [*EVENTS, replace_the_users_file] if is_module else EVENTS
    series = events * int(os.environ.get("MNCODES_EVENT_ROUNDS", 1))
    rng.shuffle(series)
    study.finish()
    fresh_tables = fresh_tables_beside(study)
    for event in series:
        must_compute = event(study, rng)
        assert must_compute in (study.finish(), None), event.__name__
        assert study.tables() == fresh_tables(study), event.__name__
