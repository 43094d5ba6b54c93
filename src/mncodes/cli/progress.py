"""Snakemake's account of a run, cut down to progress, warnings and errors."""

import re
import sys
from collections.abc import Iterable
from typing import TextIO

from tqdm import tqdm

_STEP = re.compile(r"(\d+) of (\d+) steps")
_ROUTINE = re.compile(
    r"$|\[\w{3} \w{3} .*\]$|=+$|Using |Assuming |host: |Building DAG|Provided |Rules claiming"
    r"|Conda environments: ignored|Select jobs|Execute \d+ jobs"
    r"|Updating checkpoint dependencies|DAG of jobs will be updated"
    r"|Finished jobid|Complete log|Elapsed time|\S+\.log: (?!warning)"
)
_ROUTINE_BLOCK = re.compile(
    r"(local)?(rule|checkpoint) \w+:|Job stats:|SNAKEMAKE|.*(provenance/metadata)"
)
"""The indented lines after one of these are routine too."""

_PLAIN_LINES = 5


def follow(lines: Iterable[str], log: TextIO) -> None:
    """Everything goes to the `log`. A line that is not known to be routine is shown too."""
    in_block, in_table, shown = False, False, 0
    with tqdm(unit="job", disable=None, leave=False) as bar:
        for line in lines:
            log.write(line)
            log.flush()
            text = line.rstrip()
            if step := _STEP.match(text):
                done, bar.total = map(int, step.groups())
                bar.update(done - bar.n)
                if bar.disable and _PLAIN_LINES * done // bar.total > shown:
                    shown = _PLAIN_LINES * done // bar.total
                    print(f"{done} of {bar.total} jobs done", file=sys.stderr, flush=True)
            elif _ROUTINE_BLOCK.match(text):
                in_block, in_table = True, text == "Job stats:"
            elif in_table:
                in_table = not text.startswith("total")
            elif not (_ROUTINE.match(text) or (in_block and text.startswith(" "))):
                in_block = False
                bar.write(text, file=sys.stderr)
