"""Measure error rates by encoding, sending and decoding random messages.

examples:
  mncodes simulate -K 2 -C 4 -L 2 -N 10000 --noise 0.09
  mncodes simulate --matrix code.alist --ebn0 1 1.5 2 --frame-errors 100 --plot waterfall.png
  mncodes simulate --gallager 3 6 -N 1000 --noise 0.06 0.07 --csv > sweep.csv
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mncodes.basics.errors import InputError
from mncodes.basics.notes import warned
from mncodes.channels import Channel
from mncodes.cli.options import (
    add_channel,
    add_ensemble,
    add_field_scale,
    add_formats,
    add_length,
    add_levels,
    add_matrix,
    add_plot,
    add_seed,
    count,
    label_of,
    require_plot,
    source_at_levels,
)
from mncodes.ensemble import require_bias
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.tables import header_and_line

if TYPE_CHECKING:
    from mncodes.codes.code import Code

_DEFAULT_FRAMES = 100
_FRAMES_WHEN_COUNTING_ERRORS = 10**7


def add_options(parser: argparse.ArgumentParser) -> None:
    add_ensemble(parser)
    add_length(parser, required=False)
    add_matrix(parser)
    add_levels(parser)
    add_field_scale(parser)
    add_channel(parser)
    add_plot(parser, "the waterfall")
    parser.add_argument(
        "--frames",
        type=count,
        metavar="N",
        help="most frames a noise level (default: 100, or 1e7 with --frame-errors)",
    )
    parser.add_argument(
        "--frame-errors", type=count, metavar="N", help="stop at this many frame errors"
    )
    parser.add_argument(
        "--iterations",
        type=count,
        metavar="N",
        help="most iterations a frame (default: 1000, and more while it makes progress)",
    )
    parser.add_argument(
        "--cores",
        type=count,
        metavar="N",
        help="cores to use; the result is the same (default: all)",
    )
    parser.add_argument(
        "--schedule",
        type=str.lower,
        choices=["flooding", "layered"],
        default="flooding",
        help="layered needs about half the iterations (default: flooding)",
    )
    add_seed(parser)
    add_formats(parser)


def run(options: argparse.Namespace) -> None:
    source = _checked_source(options)
    from mncodes.simulation.report import channel_at, described, in_cells

    code, notes = _code(source, options)
    levels = [(noise, None) for noise in options.noise or []] + [
        (None, db) for db in options.ebn0 or []
    ]
    channels = [channel_at(code, source["channel"], *level) for level in levels]
    scale = channels[0].effective_scale(options.field_scale)
    about = described(code, source["channel"]) | {"field_scale": scale}
    sweep: list[dict[str, Any]] = []
    # Each row is printed once it is known, so an interrupted sweep keeps what it has.
    for row in _sweep(code, notes, channels, options):
        if not options.json:
            header, line = (
                header_and_line(about | in_cells(row)) if options.csv else _readable(about, row)
            )
            print(line if sweep else f"{header}\n{line}", flush=True)
        sweep.append(row)
    if options.json:
        print(json.dumps(about | (sweep[0] if len(sweep) == 1 else {"sweep": sweep})))
    if options.plot:
        _plot(options.plot, source, [about | in_cells(row) for row in sweep])


def _checked_source(options: argparse.Namespace) -> dict[str, Any]:
    """All that can be checked before any work is done."""
    source = source_at_levels(options)
    require_bias(source.get("bias", 0.5))
    if "file" in source and options.N:
        raise InputError("give either --matrix or -N, not both")
    if "file" in source and options.lifted:
        raise InputError("--lifted is for drawn codes; a table of shifts takes --lifting")
    if "file" in source and options.construction:
        raise InputError("--construction is for drawn codes, not for --matrix")
    if "file" not in source and not options.N:
        raise InputError("an ensemble needs a message length; missing -N")
    require_plot(options.plot)
    return source


def _code(source: dict[str, Any], options: argparse.Namespace) -> tuple["Code", list[str]]:
    """The code that the flags name, ready to send, and the notes on its ensemble."""
    from mncodes.codes.drawing.construction import draw_code
    from mncodes.simulation.encoding import ready_to_send
    from mncodes.simulation.report import code_of_file
    from mncodes.simulation.simulate import require_room_to_simulate

    if "file" in source:
        code, notes = code_of_file(source), []
    else:
        ensemble = ensemble_in(source)
        notes = list(warned(ensemble.notes))
        construction = options.construction or "random"
        code = draw_code(ensemble, options.N, options.seed, options.lifted, construction)
    bits, ones = code.A.shape[1] + code.codeword_bits, code.A.nnz + code.B.nnz
    require_room_to_simulate(bits, code.B.shape[0], ones, options.cores)
    return ready_to_send(code, code.bias), notes


def _plot(path: Path, source: dict[str, Any], rows: list[dict[str, Any]]) -> None:
    import pandas as pd

    from mncodes.questions.toolkit.style import drawing
    from mncodes.questions.user.error_rates import limits, plot

    scale = rows[0]["field_scale"]
    label = label_of(source) + ("" if scale == 1 else f", field scale {scale:g}")
    lines = pd.DataFrame(limits.measure(source | {"label": label}, scale))
    with drawing([str(path)]) as figure:
        plot.draw(figure, pd.DataFrame(rows).assign(code=label), lines)


def _sweep(
    code: "Code", notes: list[str], channels: list[Channel], options: argparse.Namespace
) -> Iterator[dict[str, Any]]:
    from tqdm import tqdm

    from mncodes.simulation.report import measured
    from mncodes.simulation.simulate import simulate

    frames = options.frames or (
        _FRAMES_WHEN_COUNTING_ERRORS if options.frame_errors else _DEFAULT_FRAMES
    )
    for channel in channels:
        bar = tqdm(
            total=frames, desc=f"noise {channel.noise:g}", unit="frame", disable=None, leave=False
        )

        def show(done: int, errors: int, bar: Any = bar) -> None:
            bar.set_postfix(errors=errors, refresh=False)
            bar.update(done - bar.n)

        with bar:
            rates = simulate(
                code,
                channel,
                frames=frames,
                max_frame_errors=options.frame_errors,
                max_iterations=options.iterations,
                schedule=options.schedule,
                seed=options.seed,
                threads=options.cores,
                progress=show,
                field_scale=options.field_scale,
            )
        row = measured(code, channel, rates)
        yield row | {"notes": notes + row["notes"]}


def _readable(described: dict[str, Any], row: dict[str, Any]) -> list[str]:
    def rate(name: str) -> str:
        return f"{row[name]:.3g} [{row[f'{name}_low']:.2g}, {row[f'{name}_high']:.2g}]"

    layout = "{:<9}{:>8}{:>8}  {:<31}{:<31}{:>10}".format
    title = "{bits} bits, {checks} checks, {ones} ones, rate {rate:.4g}, channel {channel}"
    title += "\n" if described["field_scale"] == 1 else ", field scale {field_scale:g}\n"
    header = layout(
        "noise", "frames", "errors", "frame error rate [95%]", "bit error rate [95%]", "iterations"
    )
    counts = (f"{row['noise']:g}", row["frames"], row["frame_errors"])
    line = layout(
        *counts, rate("frame_error_rate"), rate("bit_error_rate"), f"{row['mean_iterations']:.1f}"
    )
    if "ebn0_db" in row:
        header += "  Eb/N0 (dB)"
        line += " " * 12 if row["ebn0_db"] is None else f"{row['ebn0_db']:12.3f}"
    # Unless the message is the punctured bits, the columns so far count all bits.
    if described["message_bits"] < described["scored_bits"]:
        header += f"  {'message: frame errors [95%]':<31}bit errors [95%]"
        line += f"  {rate('message_frame_error_rate'):<31}{rate('message_bit_error_rate')}"
    return [title.format(**described) + header, line]
