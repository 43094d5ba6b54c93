"""Find an ensemble's thresholds at infinite length.

examples:
  mncodes threshold -K 2 -C 4 -L 2 --plot maxwell.png
  mncodes threshold --gallager 3 6 --channel awgn --json
  mncodes threshold --ensemble '{gallager: {lambda: {2: 0.5, 4: 0.5}, rho: {6: 1}}}'
  mncodes threshold --matrix base_graph.txt --lifting 384 --punctured 0:768
"""

import argparse
import json
import math
from dataclasses import asdict
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.basics.notes import joined
from mncodes.channels import channel_named, ebn0_of
from mncodes.cli.options import (
    add_channel,
    add_ensemble,
    add_field_scale,
    add_formats,
    add_matrix,
    add_method,
    add_plot,
    add_seed,
    label_of,
    require_plot,
    source_in,
)
from mncodes.formats.tables import table_text

_MEANINGS = {
    "spinodal": "decoding from no knowledge succeeds below this",
    "thermodynamic": "the true message has the lowest free energy below this",
    "shannon": "no code of this information rate works above this",
    "stability": "the true message turns unstable above this",
}


def add_options(parser: argparse.ArgumentParser) -> None:
    add_ensemble(parser)
    add_matrix(parser)
    add_channel(parser)
    add_method(parser, "grid", "monte-carlo")
    add_field_scale(parser)
    add_plot(parser, "the curve of all fixed points, with both transitions")
    add_seed(parser)
    add_formats(parser)


def run(options: argparse.Namespace) -> None:
    source = source_in(options)
    channel = source.get("channel", "bsc")
    scale = channel_named(channel).effective_scale(options.field_scale)
    require_plot(options.plot)
    if options.plot and scale != 1:
        raise InputError(
            "--plot draws Maxwell's construction, which needs Nishimori's condition; for a wrong "
            "prior, plot a sweep of mncodes solve"
        )
    from tqdm import tqdm

    from mncodes.transitions.of_matrix import subject_of
    from mncodes.transitions.thresholds import shannon_alone, thresholds

    ensemble, basis, information_rate, is_described = subject_of(source)
    if is_described:
        with tqdm(total=2, desc="transitions", disable=None, leave=False) as bar:
            result = thresholds(
                ensemble,
                channel,
                options.method,
                field_scale=scale,
                seed=options.seed,
                progress=bar.update,
            )
    else:
        result = shannon_alone(ensemble, channel, information_rate)
    found = asdict(result)
    if channel == "awgn":
        found |= {f"{n}_ebn0_db": ebn0_of(found[n], information_rate) for n in _MEANINGS}
    found |= {"basis": basis, "field_scale": scale}
    if options.json:
        print(json.dumps(found))
    elif options.csv:
        given = {name: source.get(name) for name in "KCL"} | {
            "bias": ensemble.bias,
            "channel": channel,
        }
        lists = {name: joined(found[name]) for name in ("notes", "unknown")}
        print(table_text([given | found | lists]), end="")
    else:
        _print_readable(found, channel)
    if options.plot:
        from mncodes.questions.extensions.maxwell.own import draw_own, draw_shannon_alone

        if is_described:
            draw_own(options.plot, label_of(source), ensemble, channel, found)
        else:
            draw_shannon_alone(options.plot, label_of(source), channel, found)


def _print_readable(found: dict[str, Any], channel: str) -> None:
    subject = "ensemble" if found["basis"] == "ensemble" else f"matrix's {found['basis']}"
    rate = f"rate {found['rate']:.4g}"
    if not math.isclose(found["information_rate"], found["rate"]):
        rate += f" (information rate {found['information_rate']:.4g})"
    if found["field_scale"] != 1:
        rate += f", with a field scale of {found['field_scale']:g}"
    print(f"Of the {subject}, at infinite length and {rate}:")
    in_db = channel == "awgn"
    print(f"{'threshold':15}{channel_named(channel).noise_name:10}{'Eb/N0' * in_db}".rstrip())
    for name, meaning in _MEANINGS.items():
        absent = "unknown" if name in found["unknown"] else "none"
        level = absent if found[name] is None else f"{found[name]:.5f}"
        db = "" if found.get(f"{name}_ebn0_db") is None else f"{found[f'{name}_ebn0_db']:.3f} dB"
        print(f"{name:15}{level:10}{db:{11 * in_db or ''}}{meaning}")
