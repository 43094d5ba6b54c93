"""Draw a code and write its matrix for other tools.

In H = [A | B], the bits that are not sent come first. It prints what another decoder must know of
them. With the same seed, simulate uses the same code.

example:
  mncodes export -K 2 -C 4 -L 2 -N 10000 code.alist
"""

import argparse
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.basics.notes import warned
from mncodes.channels import prior_llr
from mncodes.cli.options import add_ensemble, add_length, add_seed, source_in
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.paths import plain_path

if TYPE_CHECKING:
    from mncodes.codes.code import Code

_START = 1e-3
"""An LLR that any decoder keeps, yet too weak to hold up one that is heading for the mirror."""

_GUESSES = 6
"""Columns that are named for a guess. Each is right with one sign, but may fail to spread."""


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="ends in .mtx or .npz; anything else is alist"
    )
    add_ensemble(parser)
    add_length(parser, required=True)
    parser.add_argument(
        "--part",
        type=str.upper,
        choices=["H", "A", "B"],
        default="H",
        help="the matrix to write (default: H)",
    )
    parser.add_argument("--force", action="store_true", help="replace an existing file")
    add_seed(parser)


def run(options: argparse.Namespace) -> None:
    if options.file.is_file() and not options.force:
        raise InputError(f"{options.file} exists; pass --force to replace it")
    from mncodes.codes.drawing.construction import draw_code
    from mncodes.formats.matrices.matrix_files import write_matrix

    source = source_in(options)
    ensemble = ensemble_in(source)
    warned(ensemble.notes)
    construction = options.construction or "random"
    code = draw_code(ensemble, options.N, options.seed, options.lifted, construction)
    matrix, hidden = getattr(code, options.part), code.A.shape[1]
    if not matrix.shape[1]:
        raise InputError("this code has no A: all its bits are sent")
    write_matrix(options.file, matrix)
    N = code.H.shape[1] - code.H.shape[0]
    print(f"wrote {options.part} to {options.file}: N = {N}, M = {code.codeword_bits}")
    if options.part == "H":
        flags = ["--matrix", plain_path(options.file)]
        flags += ["--punctured", f"0:{hidden}"] if hidden else []
        flags += ["--bias", str(code.bias)] if code.bias != 0.5 else []
        flags += ["--channel", source["channel"]] if "channel" in source else []
        flags += ["--seed", str(options.seed)] if options.seed else []
        for line in _for_other_decoders(code):
            print(line)
        print(f"read it back with: {shlex.join(flags)}")


def _for_other_decoders(code: "Code") -> Iterator[str]:
    """What a plain sum-product decoder needs besides H and the channel's LLRs."""
    anatomy = code.anatomy
    if not anatomy.hidden:
        return
    yield (
        f"columns 0 to {anatomy.hidden - 1} are not sent; a decoder gives them an LLR of "
        f"{prior_llr(code.bias):.6g}"
    )
    if code.has_mirror:
        start = f"give it an LLR of {_START:g} instead, and " if code.bias == 0.5 else ""
        yield (
            f"column 0 is reserved, and always 0: {start}if it is decoded as 1, complement columns "
            f"0 to {anatomy.hidden - 1}"
        )
    for bits in anatomy.in_need_of_guesses(code.bias):
        # The bit with the most rows of two punctured bits passes a guess on best.
        pairs = code.A[:, bits]
        pairs = pairs[np.diff(pairs.indptr) == 2]
        best = bits[np.argsort(-pairs.sum(axis=0).astype(int), kind="stable")[:_GUESSES]]
        yield (
            f"decoding may need a guess: if a frame fails, try again with an LLR of +30, and then "
            f"of -30, on one of the columns {', '.join(map(str, best))} at a time"
        )
