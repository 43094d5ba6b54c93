"""The ensemble that a matrix stands for.

A threshold belongs to infinitely long codes, so one matrix has none. It is given that of the
ensemble which describes it best:

    protograph       if the matrix is a *lift*: many copies of a small base graph, with the copies
                     of each edge permuted. The file may say so, or the graph may show it
    degree profile   otherwise: all matrices with these weights of rows and columns

A `Code` holds its checks as `graph` = [A | B], with the punctured columns in A and the sent in B.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.gf2 import SparseSystem, core_rows
from mncodes.codes.analysis.caveats import (
    NOTABLE_REDUNDANCY,
    bias_notes,
    mirror_notes,
    pieces_notes,
    repeated_rows,
)
from mncodes.codes.analysis.looseness import loosen
from mncodes.codes.analysis.profile import profile_of
from mncodes.codes.analysis.refinement import protograph_of
from mncodes.codes.code import Code
from mncodes.ensemble import Ensemble, require_bias
from mncodes.ensemble.protographs import can_solve_for_sent
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.matrices.matrix_files import MatrixFile, matrix_in_file
from mncodes.transitions.notes import FORGOTTEN_PATTERN, UNKNOWN_RANK, redundancy_note

_QUICK_CORE = 4000
"""Rows of a dense core whose rank takes a few seconds at most. The core is what is left when rows
with a single unknown have been solved one after another."""

_MOST_FLAWS = 32
_ROWS_A_FLAW = 40
"""A matrix still counts as a lift if a few rows and columns break the pattern, as at the open end
of an accumulator: one for so many rows, up to `_MOST_FLAWS`."""


class Subject(NamedTuple):
    """What a threshold is computed for."""

    ensemble: Ensemble
    basis: str
    """`ensemble`, or a matrix's `protograph` or `degree profile`."""
    extra_rate: float = 0.0
    """What redundant checks add to the ensemble's rate."""


def subject_of(source: dict) -> Subject:
    """The ensemble, with its notes, for one entry of a config's `ensembles` or `matrices`.

    The entry `source` either spells an ensemble, or names a matrix's `file` and how to read it.
    A matrix that has no threshold is refused, with its dimensions and the reason.
    """
    if "file" not in source:
        return Subject(ensemble_in(source), "ensemble")
    found = matrix_in_file(source)
    bias = require_bias(source.get("bias", 0.5))
    try:
        return _subject_of_matrix(found, bias)
    except InputError as reason:
        raise InputError(
            f"{source['file']} has no threshold: {reason}. Its {_dimensions(found)}"
        ) from None


def _subject_of_matrix(found: MatrixFile, bias: float) -> Subject:
    """The ensemble of a matrix, with all notes on it. An InputError says why there is none.

    `found` holds the parity-check matrix `H`, the indices of its `punctured` columns, and the
    `notes` that came of reading its file.
    """
    H, notes = found.H, list(found.notes)
    if not H.nnz:
        raise InputError("the matrix has no ones")
    repeats = repeated_rows(H)  # the indices of rows that are empty, or equal to an earlier one
    code = Code.from_checks(H[np.delete(np.arange(H.shape[0]), repeats)], found.punctured)
    # A punctured bit without a check is no part of the decoding.
    decoded_bits = np.unique(code.A.indices).size + code.codeword_bits
    if code.graph.shape[0] >= decoded_bits:
        raise InputError(
            "the theory takes all checks as independent, and so needs fewer checks than bits"
        )
    size = found.lifting  # the side of the square blocks, if the file gives H by blocks
    blocks = sorted({column // size for column in found.punctured}) if size else []
    # A base graph can only puncture whole blocks, and would count repeated rows.
    if size and len(blocks) * size == len(found.punctured) and not repeats.size:
        # An entry of the base is the number of ones in any one row of its block.
        base = H[::size].toarray().reshape(H.shape[0] // size, -1, size).sum(axis=2)
        ensemble, basis = Ensemble.protograph(base, blocks, bias), "protograph"
    else:
        ensemble, basis = _ensemble_of(code, bias)
    ensemble.require_ferromagnet()
    # These tell of punctured bits that get no bias, and of a graph that falls into short pieces.
    notes += [*ensemble.notes, *bias_notes(code, bias), *pieces_notes(code)]
    # A mirror is a set of punctured bits that can be complemented unseen. Where the ensemble has
    # a partial one, the notes on its thresholds already say so.
    if not ensemble.anatomy.mirrors_of("partial"):
        notes += mirror_notes(code, bias)

    checks, extra_rate = code.graph.shape[0], 0.0
    rank = _quick_rank(code.graph)
    if rank is None:
        notes.append(UNKNOWN_RANK)
    else:
        extra_rate = (checks - rank) / code.codeword_bits
    if extra_rate <= NOTABLE_REDUNDANCY * ensemble.rate:
        extra_rate = 0.0  # too small a share of the rate to speak of
    if extra_rate or repeats.size > NOTABLE_REDUNDANCY * checks:
        notes.append(redundancy_note(repeats.size, ensemble.rate, ensemble.rate + extra_rate))
    return Subject(replace(ensemble, notes=tuple(notes)), basis, extra_rate)


def _quick_rank(H: csr_array) -> int | None:
    """The number of independent checks, or None if that would take long to find."""
    return None if core_rows(H) > _QUICK_CORE else int(SparseSystem(H).rank)


def _dimensions(found: MatrixFile) -> str:
    """In words, the matrix's size, and the code that its rank makes of it."""
    (checks, bits), rank = found.H.shape, _quick_rank(found.H)
    size = f"{checks:,} checks on {bits:,} bits"
    if len(found.punctured):
        size += f", {len(found.punctured):,} of them punctured,"
    if rank is None:
        return f"{size} are too many to find their rank quickly"
    if rank == bits:
        return f"{size} have rank {rank:,}, and leave no room for a message"
    return f"{size} have rank {rank:,}, and make a ({bits}, {bits - rank}) code"


def _ensemble_of(code: Code, bias: float) -> tuple[Ensemble, str]:
    """The ensemble that the code's graph shows, and its basis: "protograph" or "degree profile".

    `bias` is the chance that a message bit is 1.
    """
    # A punctured bit without a check is no part of the decoding. It only makes a mirror.
    is_checked = np.bincount(code.graph.indices, minlength=code.graph.shape[1]) > 0
    is_sent = np.arange(is_checked.size) >= code.A.shape[1]
    graph, punctured = code.graph[:, is_checked | is_sent], int((is_checked & ~is_sent).sum())
    # An ensemble with any share of weight-1 columns is never exact. Where they are only a few,
    # `loosen` gives each a second edge. It returns the check and the bit of every edge.
    edges = loosen(graph, punctured)
    mended = csr_array((np.ones(edges.bits.size, int), (edges.checks, edges.bits)), graph.shape)
    # So many rows, and as many columns, may break the pattern of a lift.
    flaws = min(_MOST_FLAWS, graph.shape[0] // _ROWS_A_FLAW) if is_checked[is_sent].all() else 0
    # An ensemble's parts are its kinds of bit, its kinds of check, and the links between them.
    # `lift` holds them, or is None if the graph is no lift.
    lift = protograph_of(graph, punctured) or protograph_of(mended, punctured, flaws)
    if lift:
        parts, forgets_pattern = lift, False
    else:
        parts, forgets_pattern = profile_of(edges, punctured)
    # In an MN code the punctured bits can be chosen freely, and fix the sent ones.
    is_mn = punctured > 0 and code.B.shape[0] == code.B.shape[1] and can_solve_for_sent(code.B)
    notes = (FORGOTTEN_PATTERN,) if forgets_pattern else ()
    _, kinds_of_check, _ = parts
    # One kind of check says no more than the weights do.
    basis = "protograph" if lift and len(kinds_of_check) > 1 else "degree profile"
    return Ensemble(*parts, bias, is_mn=is_mn, spelling=f"<{basis}>", notes=notes), basis
