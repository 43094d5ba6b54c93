"""Reads lists of Snakemake's arguments as JSON, and prints the files that each would make.

The first stands in for a real run, and leaves empty files with their records.
The dry runs after the first are made in forks, which find everything imported. Each fork makes only
a few, since Snakemake slows down when one process runs it again and again.
"""

import gc
import json
import multiprocessing
import os
import re
import signal
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import snakemake.cli

from mncodes.pipeline.records import Task


def pretend(task, inputs, outputs, _earlier):
    for path in map(Path, outputs):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    task.leave_records(inputs, outputs)


def plan(arguments):
    with tempfile.TemporaryFile("w+") as printed:
        for descriptor in (1, 2):
            os.dup2(printed.fileno(), descriptor)
        try:
            snakemake.cli.main(["--dry-run", "--cores=1", "--workflow-profile=none", *arguments])
        except SystemExit as end:
            status = end.code
        sys.stdout.flush()
        printed.seek(0)
        text = printed.read()
    return (
        text
        if status
        else ", ".join(re.findall(r"^ +output: (.*)", text, re.MULTILINE)).split(", ")
    )


if __name__ == "__main__":
    first, *others = json.load(sys.stdin)
    with os.fdopen(os.dup(1), "w") as answers:
        with patch.object(Task, "difference", pretend):
            plan(first)
        # Forks would inherit Snakemake's handler, and ignore the pool when it ends them.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        gc.disable()  # a collection would copy the whole parent into each fork
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            json.dump(pool.map(plan, others, chunksize=5), answers)
