"""Search for an MN ensemble of a given rate, for one message length or for long codes.

examples:
  mncodes design --rate 1/2 -N 1000 --channel awgn short.yaml
  mncodes design --rate 1/2 half.yaml
  mncodes simulate --ensemble half.yaml -N 1e5 --noise 0.1 --schedule layered
"""

import argparse
import json
import shlex
import sys
from collections.abc import Iterator
from decimal import ROUND_DOWN, Context
from pathlib import Path
from typing import TYPE_CHECKING

from mncodes.basics.errors import InputError
from mncodes.channels import channel_named, ebn0_of
from mncodes.cli.options import add_channel, add_seed, count, number, require_writable
from mncodes.designer import goals
from mncodes.formats.paths import plain_path

if TYPE_CHECKING:
    from mncodes.designer.result import Design


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the ensemble, as YAML")
    parser.add_argument(
        "--rate",
        type=number,
        required=True,
        metavar="R",
        help=f"from {goals.LOWEST_RATE} to {goals.HIGHEST_RATE}",
    )
    parser.add_argument(
        "-N",
        type=count,
        help=f"message length, from {goals.SHORTEST_MESSAGE} up (default: a design for long codes)",
    )
    add_channel(parser)
    parser.add_argument(
        "--max-weight",
        type=count,
        metavar="W",
        help=f"of A's rows and columns (default: {goals.USUAL_MAX_WEIGHT}, "
        "or more at extreme rates)",
    )
    parser.add_argument("--force", action="store_true", help="replace an existing file")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_seed(parser)


def run(options: argparse.Namespace) -> None:
    """Search, write the ensemble's file, and print what was found."""
    require_writable(options.file)
    if options.file.exists() and not options.force:
        raise InputError(f"{options.file} exists; pass --force to replace it")
    # Imported here, so that --help and the other commands need not load the solver.
    from tqdm import tqdm

    from mncodes.designer.search import design

    # Without a terminal the bar is off, and a line is printed every few steps.
    steps_a_line = 3 if options.N else 10
    with tqdm(unit=" steps", disable=None, leave=False) as bar:

        def show(step: int, efficiency: float) -> None:
            text = f"{efficiency:.2%} of the capacity"
            bar.set_postfix_str(text, refresh=False)
            bar.update()
            if bar.disable and step % steps_a_line == 1:
                print(f"step {step}: {text}", file=sys.stderr, flush=True)

        found = design(
            options.rate,
            options.channel or "bsc",
            options.max_weight,
            N=options.N,
            seed=options.seed,
            progress=show,
        )
    found.save(options.file)
    pays_from = None if found.N else found.pays_from()
    if options.json:
        fields = {k: v for k, v in vars(found).items() if k not in ("ensemble", "entry")}
        print(json.dumps(fields | {"pays_from": pays_from}))
        return
    print(f"wrote {options.file}: rate {found.rate:.4g} on {found.channel}")
    if found.N:
        print(*_lines_for_length(found, found.N, options.file), sep="\n")
    else:
        print(*_lines_for_long_codes(found, pays_from), sep="\n")


def _level(found: "Design", noise: float | None) -> str:
    """A noise level to four digits; on Gaussian noise, with its Eb/N0 at the design's rate."""
    db = ebn0_of(noise, found.rate) if found.channel == "awgn" else None
    return f"{noise:#.4g}" + (f" ({db:.2f} dB)" if db is not None else "")


def _spinodal(found: "Design") -> str:
    """A line that sets the design's spinodal beside Shannon's limit."""
    if not found.spinodal:
        return f"no spinodal was found; Shannon's limit is {_level(found, found.shannon)}"
    return (
        f"spinodal {_level(found, found.spinodal)}, against Shannon's "
        f"{_level(found, found.shannon)}: {found.efficiency:.1%} of the capacity, with "
        f"{found.redundancy:.3f} times the least redundancy"
    )


def _lines_for_long_codes(found: "Design", pays_from: int | None) -> Iterator[str]:
    """The report without -N. Drawn codes beat regular ones from the length `pays_from`, if any."""
    yield _spinodal(found)
    yield f"decodes within {found.iterations} iterations up to {found.practical_noise:.4f}"
    yield f"the best regular code, {found.plain}, has {_level(found, found.plain_spinodal)}"
    *_, last_but_one, last = goals.COMPARED_LENGTHS
    if pays_from:
        outcome = f"beat regular ones at every length tried from N = {pays_from:,} to {last:,}"
    else:
        outcome = f"do not clearly beat regular ones at both N = {last_but_one:,} and {last:,}"
    one_in = round(1 / goals.COMPARED_ERROR_RATE)
    yield f"at 1 failed frame in {one_in}, drawn codes {outcome}; -N designs for one length"


def _lines_for_length(found: "Design", N: int, file: Path) -> Iterator[str]:
    """The report with -N: failed frames, beside the best regular (`plain`) and possible codes."""
    yield (
        f"measured at N = {N:,}, {channel_named(found.channel).noise_name} "
        f"{_level(found, found.noise)}: {found.frame_errors} of {found.frames:,} frames failed; "
        "the mean over codes is in "
        f"[{found.frame_error_rate_low:.2g}, {found.frame_error_rate_high:.2g}]"
    )
    yield "single codes scatter around that mean; this measures one, and each --seed another:"
    yield (
        f"  mncodes simulate --ensemble {shlex.quote(plain_path(file))} -N {N} "
        f"--noise {found.noise} --schedule layered --iterations {goals.LAYERED_ITERATIONS} "
        f"--frames {found.frames}"
    )
    if found.plain:
        yield (
            f"at that noise and N = {min(N, goals.LONGEST_REGULAR):,}, the best regular code, "
            f"{found.plain}, fails at a rate of {found.plain_frame_error_rate:.2g}"
        )
    # Rounding up could carry the limit past an exact bound.
    limit = float(Context(prec=4, rounding=ROUND_DOWN).create_decimal(found.best_noise or 0))
    yield (
        f"no code of this size is expected to reach {goals.TARGET_ERROR_RATE} beyond "
        f"{_level(found, limit)}, by the normal approximation and exact bounds"
    )
    yield f"at infinite length: {_spinodal(found)}"
