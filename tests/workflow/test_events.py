"""Whatever has happened to a run's folder, the next run leaves the tables of a fresh one.

MNCODES_EVENT_ROUNDS sets how often each event happens.
"""

import json
import os
import random
import shutil
import signal
import subprocess

import psutil
import pytest
from sandbox import Sandbox, has_ended, wait_until

STUDY = {
    "ensembles": [{"K": 1, "C": 2, "L": 3, "channel": "bec"}],
    "methods": ["grid", "tap"],
    "tap": {"N": 100, "trials": 2, "resolution": 0.01},
}
# No kernel depends on this module, so an edit compiles nothing.
MODULE, BEFORE, AFTER = "src/mncodes/formats/tables.py", ".12g", ".7g"


class Study:
    def __init__(self, folder):
        folder.mkdir()
        self.sandbox, self.folder = Sandbox(folder), folder
        self.name, self.seed, self.is_edited = "first", 1, False

    @property
    def run(self):
        return self.folder / "results" / self.name

    def arguments(self):
        config = STUDY | {"run": self.name, "seed": self.seed, "grid": {"size": 8 * self.seed}}
        (self.folder / "study.json").write_text(json.dumps(config))
        return ["study.json", "--", f"results/{self.name}/tables/study.csv"]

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
        printed = self.sandbox.snakemake("--configfile", "config/smoke.yaml", *self.arguments())
        return "Nothing to be done" not in printed

    def tables(self):
        return {path.name: path.read_text() for path in self.run.glob("tables/*.csv")}

    def edit(self):
        old, new = (AFTER, BEFORE) if self.is_edited else (BEFORE, AFTER)
        (self.folder / MODULE).write_text((self.folder / MODULE).read_text().replace(old, new))
        self.is_edited ^= True


# Each event returns whether anything has to be computed again.


def change_a_setting(study, rng):
    study.seed = 3 - study.seed
    return True


def edit_a_module(study, rng):
    study.edit()
    return True


def bring_it_from_elsewhere(study, rng):
    """Under another name, with new times in any order, and without Snakemake's state."""
    source, study.name = study.run, f"run{rng.randrange(10**6)}"
    shutil.copytree(source, study.run)
    for path in [*study.run.rglob("*.*"), *study.folder.glob("workflow/scripts/*.py")]:
        os.utime(path, (0, rng.randrange(10**9)))
    shutil.rmtree(study.folder / ".snakemake")
    return False


def copy_it_and_change_a_setting(study, rng):
    return bring_it_from_elsewhere(study, rng) | change_a_setting(study, rng)


def delete_earlier_files(study, rng):
    for name in rng.sample(["matrices", "channel", "tap", "grid"], 2):
        shutil.rmtree(study.run / name, ignore_errors=True)
    return False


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
    bring_it_from_elsewhere,
    copy_it_and_change_a_setting,
    delete_earlier_files,
    spoil_a_table,
    kill_snakemake_and_change_back,
    edit_during_a_run_and_undo,
]


@pytest.fixture
def fresh_tables(tmp_path):
    known = {}

    def of(study):
        key = study.seed, study.is_edited
        if key not in known:
            fresh = Study(tmp_path / f"fresh{len(known)}")
            fresh.seed = study.seed
            if study.is_edited:
                fresh.edit()
            fresh.finish()
            assert fresh.tables() not in [{}, *known.values()]
            known[key] = fresh.tables()
        return known[key]

    return of


def test_after_any_series_of_events_the_tables_are_a_fresh_runs(tmp_path, fresh_tables):
    rng, study = random.Random(18), Study(tmp_path / "study")
    series = EVENTS * int(os.environ.get("MNCODES_EVENT_ROUNDS", 1))
    rng.shuffle(series)
    study.finish()
    for event in series:
        must_compute = event(study, rng)
        assert must_compute in (study.finish(), None), event.__name__
        assert study.tables() == fresh_tables(study), event.__name__
