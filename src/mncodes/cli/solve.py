"""Solve the saddle point of an ensemble, from a start of your choice.

examples:
  mncodes solve -K 2 -C 5 -L 2 --noise 0.13 --plot pi.png
  mncodes solve -K 2 -C 4 -L 2 --noise 0.08 0.1 0.12 0.14 --known 0 0.99 --plot branches.png
  mncodes solve --gallager 3 6 --noise 0.08 --field-scale 2 --json
"""

import argparse
import json
from itertools import product
from typing import Any

from mncodes.basics.notes import warned
from mncodes.channels import channel_named, sigma_of
from mncodes.cli.options import (
    add_channel,
    add_ensemble,
    add_field_scale,
    add_formats,
    add_levels,
    add_method,
    add_plot,
    add_seed,
    count,
    label_of,
    number,
    require_plot,
    source_at_levels,
)
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.tables import header_and_line

_LAYOUT = "{:<9}{:<7}{:<15}{:<20}{:>9}{:>9}{:>13}{:>10}{:>12}".format
_HEADER = _LAYOUT(
    "noise", "known", "branch", "overlap", "<x>", "<x^2>", "free energy", "entropy", "iterations"
)


def add_options(parser: argparse.ArgumentParser) -> None:
    add_ensemble(parser)
    add_levels(parser)
    add_channel(parser)
    parser.add_argument(
        "--known",
        type=number,
        nargs="+",
        action="extend",
        metavar="SHARE",
        help="share of the cavity fields that start certain and right (default: 0, blind)",
    )
    parser.add_argument(
        "--message-only", action="store_true", help="--known covers only the punctured bits"
    )
    add_field_scale(parser)
    add_method(parser, "grid", "monte-carlo", "tap")
    parser.add_argument(
        "-N", type=count, default=10_000, help="message length for tap (default: 10000)"
    )
    for flag, default, meaning in (
        ("--samples", None, "members of a Monte Carlo population (default: up to 100000)"),
        ("--bins", 51, "of each distribution (default: 51)"),
        ("--iterations", None, "most iterations (default: 100000 on the grid, else 20000)"),
    ):
        parser.add_argument(flag, type=count, default=default, metavar="N", help=meaning)
    add_plot(parser, "the distributions, or for several noise levels overlap and entropy")
    add_seed(parser)
    add_formats(parser)


def run(options: argparse.Namespace) -> None:
    source = source_at_levels(options)
    require_plot(options.plot)
    from tqdm import tqdm

    from mncodes.solutions.report import distribution_rows, row_of
    from mncodes.solutions.solve import method_of, problem_of, solved

    ensemble, kind = ensemble_in(source), channel_named(source["channel"])
    levels = options.noise or [sigma_of(db, ensemble.information_rate) for db in options.ebn0]
    settings = options.message_only, options.field_scale, options.bins, options.iterations
    problems = [
        problem_of(ensemble, kind(noise), known, *settings)
        for noise, known in product(levels, options.known or [0.0])
    ]
    method = method_of(problems[0], options.method, options.N, options.samples)
    rows: list[dict[str, Any]] = []
    bins: list[dict[str, Any]] = []
    for problem in tqdm(problems, desc="solutions", disable=None, leave=False):
        found = solved(problem, method, options.N, options.samples, options.seed)
        warned(found.notes)
        row = row_of(label_of(source), problem, method, found)
        # Each row is printed once it is known, so an interrupted sweep keeps what it has.
        if not options.json:
            header, line = header_and_line(row) if options.csv else (_HEADER, _readable(row))
            tqdm.write(line if rows else f"{header}\n{line}")
        rows.append(row | {"notes": list(found.notes)})
        if options.plot:
            bins += distribution_rows(row, found)
    if options.json:
        shared = {
            name: rows[0][name] for name in ("ensemble", "bias", "channel", "method", "field_scale")
        }
        print(json.dumps(rows[0] if len(rows) == 1 else shared | {"sweep": rows}))
    if options.plot:
        from mncodes.questions.user.solutions.plot import draw_own

        draw_own(options.plot, rows, bins)


def _readable(row: dict[str, Any]) -> str:
    accuracy = "" if row["accuracy"] is None else f" +- {row['accuracy']:.1g}"
    return _LAYOUT(
        f"{row['noise']:g}",
        f"{row['known']:g}",
        row["branch"],
        f"{row['overlap']:.5f}{accuracy}",
        f"{row['magnetisation']:.5f}",
        f"{row['self_overlap']:.5f}",
        f"{row['free_energy']:.5f}",
        "none" if row["entropy"] is None else f"{round(row['entropy'], 5) + 0.0:.5f}",
        f"{row['iterations']}{'' if row['converged'] else ' (cap)'}",
    )
