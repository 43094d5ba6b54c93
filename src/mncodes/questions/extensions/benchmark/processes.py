"""Whole commands, each in a process of its own."""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mncodes.questions.extensions.benchmark.timing import Row, row


def _run(line: str, **options: Any) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the largest process."""
    # A child inherits its parent's peak, so a small go-between does the measuring.
    measure = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", measure, sys.executable, "-m", "mncodes", *line.split()]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, **options)
    if done.returncode:
        raise RuntimeError(f"mncodes {line} failed:\n{done.stderr[-2000:]}")
    units_a_megabyte = 1e6 if sys.platform == "darwin" else 1e3
    return time.perf_counter() - start, int(done.stdout) / units_a_megabyte


def peak_memory(lengths: list[int]) -> Iterator[Row]:
    for N in lengths:
        _, peak = _run(f"simulate -K 2 -C 4 -L 2 -N {N} --noise 0.05 --frames 4 --cores 2")
        yield row("draw, encode and decode", f"(2,4,2), N = {N}", peak, "MB")
    _, peak = _run(f"simulate -K 3 -C 6 -L 3 -N {N} --bias 0.1 --noise 0.1 --frames 4 --cores 2")
    yield row("draw, encode and decode", f"(3,6,3), N = {N}", peak, "MB")


def first_simulation() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        for case in ("nothing compiled", "again"):
            seconds, _ = _run("simulate -K 2 -C 4 -L 2 -N 1000 --noise 0.05", env=environment)
            yield row("first simulate", case, seconds, "s")


def cold_figures(settings: dict[str, Any]) -> Iterator[Row]:
    """In an empty folder, with nothing compiled."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "settings.json").write_text(json.dumps(settings))
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        line = "reproduce fig1a fig1b --cores 2 --configfile settings.json"
        seconds, peak = _run(line, cwd=folder, env=environment)
        size = sum(path.stat().st_size for path in Path(folder, "results").rglob("*.*"))
    yield row("fig1a and fig1b, cold", "files", size / 1e6, "MB")
    yield row("fig1a and fig1b, cold", "two cores", seconds, "s")
    yield row("fig1a and fig1b, cold", "largest job", peak, "MB")


def machine() -> str:
    import llvmlite.binding

    return f"{platform.machine()} {llvmlite.binding.get_host_cpu_name()}, {os.cpu_count()} cores"
