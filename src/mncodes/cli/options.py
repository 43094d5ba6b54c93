"""Options that several commands share. Heavy imports wait until a command runs."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from mncodes.basics.errors import InputError
from mncodes.channels import CHANNELS, channel_named
from mncodes.codes.drawing.choices import CONSTRUCTIONS
from mncodes.ensemble.spelling import code_in, code_name
from mncodes.formats.files import require_writable
from mncodes.formats.matrices import FORMAT_NAMES
from mncodes.formats.paths import name_of_file, plain_path
from mncodes.formats.typed_numbers import parse_number, parse_whole_number
from mncodes.pipeline.workspace import workflow_root


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def number(text: str) -> float:
    value = parse_number(text)
    if value is None:
        hint = "; use a decimal point, and spaces between values" if "," in text else ""
        raise argparse.ArgumentTypeError(f"{text!r} is not a number{hint}")
    return value


def count(text: str, least: int = 1) -> int:
    number(text)  # has the better message for what is no number at all
    value = parse_whole_number(text)
    if value is None or value < least:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least {least}")
    return value


def add_ensemble(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-K", type=count, help="an MN code: ones in each row of A")
    parser.add_argument("-C", type=count, help="ones in each column of A; the rate is K/C")
    parser.add_argument("-L", type=count, help="ones in each row and column of B")
    parser.add_argument(
        "--gallager",
        type=count,
        nargs=2,
        metavar=("COLUMN", "ROW"),
        help="or a Gallager code of these weights",
    )
    parser.add_argument(
        "--ensemble", metavar="X", help="or any entry of a config's ensembles, as YAML or its file"
    )
    parser.add_argument(
        "--bias", type=number, metavar="F", help="chance that a message bit is 1 (default: 0.5)"
    )


def add_matrix(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--matrix", metavar="FILE", help="or a parity-check matrix, in any usual format"
    )
    parser.add_argument(
        "--punctured",
        metavar="COLUMNS",
        help="its bits that are not sent, from 0, such as 0:128,200",
    )
    parser.add_argument(
        "--lifting", type=count, metavar="Z", help="the block size of a table of shifts"
    )
    parser.add_argument(
        "--variable", metavar="NAME", help="the matrix in a file that holds several"
    )
    parser.add_argument(
        "--format", type=str.lower, choices=FORMAT_NAMES, help="for a file that fits two formats"
    )
    parser.add_argument(
        "--transpose",
        action=argparse.BooleanOptionalAction,
        help="whether to turn the matrix; needed if it has more rows than columns",
    )


def add_length(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "-N", type=count, required=required, help="message length, or the nearest that fits"
    )
    parser.add_argument(
        "--lifted", action="store_true", help="build a long code with L ≥ 3 by lifts, far faster"
    )
    parser.add_argument(
        "--construction",
        type=str.lower,
        choices=CONSTRUCTIONS,
        help="peg avoids harmful cycles, for a good short code (default: random)",
    )


def add_channel(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--channel",
        type=str.lower,
        choices=list(CHANNELS),
        help="bit flips, erasures, or Gaussian noise on ±1 (default: bsc)",
    )


def add_levels(parser: argparse.ArgumentParser) -> None:
    levels = parser.add_mutually_exclusive_group(required=True)
    for flag, meaning in (
        ("--noise", "flip rate, erasure rate or sigma; several make a sweep"),
        ("--ebn0", "or Gaussian noise as Eb/N0 in dB, at the true information rate"),
    ):
        levels.add_argument(
            flag, type=number, nargs="+", action="extend", metavar="X", help=meaning
        )


def source_at_levels(options: argparse.Namespace) -> dict[str, Any]:
    """As `source_in`, with a channel that suits the noise levels and the field scale."""
    source = {"channel": "awgn" if options.ebn0 else "bsc"} | source_in(options)
    if options.ebn0 and source["channel"] != "awgn":
        raise InputError(f"--ebn0 is for the channel awgn, not {source['channel']}")
    kind = channel_named(source["channel"])
    kind.effective_scale(options.field_scale)
    for noise in options.noise or []:
        kind(noise)
    return source


def add_field_scale(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--field-scale",
        type=number,
        default=1.0,
        metavar="S",
        help="the noise's field that the decoder assumes, over the true one (default: 1)",
    )


def add_method(parser: argparse.ArgumentParser, *choices: str) -> None:
    parser.add_argument(
        "--method",
        type=lambda text: text.lower().replace("_", "-"),
        choices=choices,
        help="default: grid, the fastest and most precise; for a wrong prior monte-carlo",
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=lambda text: count(text, 0),
        default=0,
        metavar="S",
        help="source of all randomness (default: 0)",
    )


def add_formats(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print one JSON object")
    formats.add_argument("--csv", action="store_true", help="print CSV")


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help=f"draw {what}, as .png, .pdf or .svg"
    )


def require_plot(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError("--plot needs a file that ends in .png, .pdf or .svg")
    if path:
        require_writable(path)


def label_of(source: dict[str, Any]) -> str:
    """What a plot calls the code that `source_in` gave."""
    return name_of_file(source["file"]) if "file" in source else code_name(code_in(source))


def source_in(options: argparse.Namespace) -> dict[str, Any]:
    """The code that the flags name, as a config would: one of `ensembles`, or of `matrices`."""
    flags = {name: value for name, value in vars(options).items() if value is not None}
    weights = {name: flags[name] for name in "KCL" if name in flags}
    ways = ["-K -C -L"] if weights else []
    ways += [f"--{name}" for name in ("gallager", "ensemble", "matrix") if name in flags]
    if len(ways) > 1:
        raise InputError(f"give either {ways[0]} or {ways[1]}, not both")
    of_matrix = {
        n: flags[n]
        for n in ("punctured", "lifting", "variable", "format", "transpose")
        if n in flags
    }
    if "matrix" in flags:
        source = {"file": plain_path(options.matrix)} | of_matrix
    elif of_matrix:
        raise InputError(f"--{next(iter(of_matrix))} applies only to --matrix")
    elif "ensemble" in flags:
        from mncodes.pipeline.config import load_ensemble

        source = load_ensemble(workflow_root(), options.ensemble)
    elif "gallager" in flags:
        columns, rows = ([{"weight": weight}] for weight in options.gallager)
        source = {"gallager": {"columns": columns, "rows": rows}}
    elif len(weights) == 3:
        source = weights
    else:
        others = (
            "--gallager, --ensemble or --matrix"
            if "matrix" in options
            else "--gallager or --ensemble"
        )
        missing = " ".join(f"-{name}" for name in "KCL" if name not in weights)
        raise InputError(f"give -K -C -L, {others}; missing {missing}")
    return source | {name: flags[name] for name in ("bias", "channel") if name in flags}
