"""A copy of the project that a test may edit and run."""

import os
import re
import shutil
import sys
import time
from contextlib import contextmanager

import forked_snakemake
import psutil
from oracles import ROOT


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def _options(cores):
    return ["--configfile", "config/smoke.yaml", "--cores", str(cores)]


class Sandbox:
    def __init__(self, folder):
        self.folder = folder
        self.run = folder / "results" / "smoke"
        for name in ("src", "workflow", "config", "profiles"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        self.environment = os.environ | {"PYTHONPATH": str(folder / "src")}

    def command(self, *arguments, cores=2):
        return [sys.executable, "-m", "snakemake", *_options(cores), *arguments]

    def snakemake(self, *arguments, cores=2, succeeds=True):
        status, printed = forked_snakemake.run(
            [*_options(cores), *arguments], self.folder, self.environment
        )
        assert (status == 0) == succeeds, printed
        return printed

    def pending_rules(self, *arguments):
        plan = self.snakemake("--dry-run", *arguments)
        return set(re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE))

    def tables(self):
        return {path.name: path.read_text() for path in (self.run / "tables").glob("*.csv")}

    @contextmanager
    def edited(self, name, change):
        path = self.folder / name
        original, times = path.read_text(), path.stat()
        path.write_text(change(original))
        try:
            yield
        finally:
            path.write_text(original)
            os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
