"""Run the workflow, writing results/ in the current folder.

examples:
  mncodes reproduce                          Fig. 1a and 1b
  mncodes reproduce all --report report.html
  mncodes reproduce all --configfile smoke   a quick run
  mncodes reproduce --configfile mine.yaml   your own ensembles
"""

import argparse
import hashlib
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from textwrap import fill
from threading import current_thread, main_thread
from typing import get_args

from mncodes.basics.errors import InputError
from mncodes.cli.options import count
from mncodes.formats.files import write_text
from mncodes.pipeline.lifeline import owning
from mncodes.pipeline.workspace import (
    is_read_only,
    workflow_root,
    writable_caches,
    writable_working_folder,
)
from mncodes.questions.toolkit.declaration import Target

TARGETS = ["all", "tables", *get_args(Target), "check", "check_figures", "publish"]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "targets",
        nargs="*",
        metavar="TARGET",
        help=f"{', '.join(TARGETS)} (default: both figures, or the config's own study)",
    )
    parser.add_argument(
        "--cores",
        type=lambda text: text if text == "all" else count(text),
        default="all",
        metavar="N",
        help="cores to use (default: all)",
    )
    parser.add_argument(
        "--configfile",
        action="append",
        default=[],
        metavar="F",
        help="settings that differ from the defaults, or 'smoke'; may be repeated",
    )
    parser.add_argument("--report", metavar="FILE", help="also write a self-contained HTML report")
    parser.add_argument(
        "--profile",
        metavar="P",
        help="a Snakemake profile's folder, or 'slurm' for the shipped one",
    )
    parser.add_argument("--dry-run", action="store_true", help="only list what would run")


def run(options: argparse.Namespace) -> int:
    from mncodes.pipeline.config import load_config
    from mncodes.questions.catalogue import NO_STUDY, has_study

    root = workflow_root()
    files = [
        root / "config" / "smoke.yaml" if name == "smoke" else name for name in options.configfile
    ]
    config = load_config(root, files)
    is_study = has_study(config)
    targets = options.targets or (["study"] if is_study else ["fig1a", "fig1b"])
    for target in targets:
        if target not in TARGETS and not target.startswith("results/"):
            raise InputError(f"unknown target {target!r}; choose from {', '.join(TARGETS)}")
    if "study" in targets and not is_study:
        raise InputError(NO_STUDY)
    if not Path("results").is_dir():  # so that none is made in a temporary folder
        return _reproduce(targets, config, options)
    if options.report:
        options.report = Path(options.report).absolute()
    with writable_working_folder():
        return _reproduce(targets, config, options)


def _reproduce(targets: list[str], config: dict, options: argparse.Namespace) -> int:
    root = workflow_root()
    execution = ["--cores", str(options.cores), *_profile(options.profile, root)]
    common = [
        *targets,
        f"--snakefile={root / 'Snakefile'}",
        # By name, since this folder may hold another workflow's default profile.
        f"--workflow-profile={root / 'profiles' / 'default'}",
        f"--configfile={_clean_copy(config)}",
    ]
    if options.dry_run:
        return _snakemake([*common, *execution, "--dry-run"])
    folder, started = Path("results", config["run"]), time.time()
    log = folder / "logs" / f"snakemake-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.log"
    keeps_log = not is_read_only(folder)
    if keeps_log:
        log.parent.mkdir(parents=True, exist_ok=True)
    else:
        log = Path(os.devnull)
    status = _snakemake([*common, *execution], log)
    if options.report and not status:
        status = _snakemake([*common, f"--report={options.report}"], log)
    if not status:
        print(summary(folder, started))
    if keeps_log:
        print(f"The full log is {log}.", file=sys.stderr)
    return status


def summary(folder: Path, since: float) -> str:
    """The results that this run wrote, and how well its methods agree."""
    from mncodes.formats.tables import read_table

    lines = []
    for place in (folder, folder / "figures", folder / "tables"):
        written = sorted(p.name for p in place.glob("[!.]*.*") if p.stat().st_mtime >= since)
        if written:
            lines.append(
                fill(f"Wrote in {place}/: {', '.join(written)}", 100, subsequent_indent="  ")
            )
    for path in (folder / "tables" / f"{name}.csv" for name in ("fig1a", "fig1b", "study")):
        if path.exists() and path.stat().st_mtime >= since:
            table = read_table(path)
            table = table[table.p.notna() | (table.p_measured == 0)]  # a bound is no evidence
            found = table.groupby(["ensemble", "bias", "channel", "transition"]).p_measured
            if (found.count() > 1).any():
                distance = (found.max() - found.min()).max()
                lines.append(
                    f"{path.stem}: the methods differ by at most {distance:.4f} in p_measured."
                )
    return "\n".join(lines) or f"{folder}/ is up to date."


def _profile(name: str | None, root: Path) -> list[str]:
    if name != "slurm":
        return [f"--profile={name}"] if name else []
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError("--profile slurm needs the package's extra 'slurm'; see docs/cluster.md")
    return [f"--profile={root / 'workflow' / 'profiles' / 'slurm'}"]


def _clean_copy(config: dict) -> str:
    """Snakemake reads only UTF-8, and a cluster's jobs must be able to read the file too."""
    text = json.dumps(config, indent=1)
    path = Path(".snakemake", "configs", hashlib.sha256(text.encode()).hexdigest()[:16] + ".json")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_text(path, text)
    return str(path)


def _snakemake(arguments: list[str], log: Path | None = None) -> int:
    command, environment = (
        [sys.executable, "-m", "snakemake", *arguments],
        # A signal.py in the working folder must not hide Python's, here or on a cluster.
        os.environ | writable_caches() | owning() | {"PYTHONSAFEPATH": "1"},
    )
    if log is None:
        return subprocess.run(command, env=environment, check=False).returncode
    from mncodes.cli.progress import follow

    with (
        _ended_as_by_ctrl_c(),
        log.open("a", encoding="utf-8") as file,
        subprocess.Popen(
            command,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,  # so that it hears of Ctrl-C once, from here
        ) as process,
    ):
        try:
            follow(process.stdout or [], file)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGINT)
            file.writelines(process.stdout or [])  # while it cancels its jobs
            raise
    return process.returncode


@contextmanager
def _ended_as_by_ctrl_c() -> Iterator[None]:
    signals = [signal.SIGINT, signal.SIGTERM] * (current_thread() is main_thread())
    before = {number: signal.signal(number, signal.default_int_handler) for number in signals}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
