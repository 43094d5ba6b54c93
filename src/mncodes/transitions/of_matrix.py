"""The ensemble that a matrix stands for.

A threshold belongs to infinitely long codes, so one matrix has none. It is given that of the
ensemble which describes it best:

    protograph       if the matrix is a *lift*: many copies of a small base graph, with the copies
                     of each edge permuted. The file may say so, or the graph may show it
    degree profile   otherwise: all matrices with these weights of rows and columns

Where neither describes the matrix, their thresholds are those of some other code, and its own are
unknown.

A `Code` holds its checks as `graph` = [A | B], with the punctured columns in A and the sent in B.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mncodes.basics.errors import InputError
from mncodes.channels import binary_entropy
from mncodes.codes.algebra.gf2 import LARGEST_CORE, SparseSystem, core_rows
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
from mncodes.formats.matrices.matrix_files import matrix_in_file
from mncodes.formats.matrices.reading import Reading
from mncodes.transitions.own_graph import MARGIN, has_thresholds_of

_HARMLESS_PATTERN = (
    "the matrix has a pattern that its degree profile forgets; on erasures that moves its "
    f"thresholds by less than {MARGIN}"
)
_DECISIVE_PATTERN = (
    "the thresholds are unknown: they may depend on a pattern that the degree profile forgets, as "
    "in a coupled chain; give the code's ensemble, or simulate it"
)

_QUICK_CORE = 4000
"""Rows of a dense core whose rank takes a few seconds at most, which is all that a refusal may
wait. The core is what is left when rows with a single unknown have been solved one by one."""

_MOST_FLAWS = 32
_ROWS_A_FLAW = 40
"""A matrix still counts as a lift if a few rows and columns break the pattern, as at the open end
of an accumulator: one for so many rows, up to `_MOST_FLAWS`."""


class Subject(NamedTuple):
    """What a threshold is computed for."""

    ensemble: Ensemble
    basis: str
    """`ensemble`, or a matrix's `protograph` or `degree profile`."""
    information_rate: float
    """The code's own, which fixes Shannon's limit."""
    is_described: bool = True
    """Whether the ensemble's thresholds are the code's own. If not, its notes say why."""


def subject_of(source: dict) -> Subject:
    """The ensemble, with its notes, for one entry of a config's `ensembles` or `matrices`.

    The entry `source` either spells an ensemble, or names a matrix's `file` and how to read it.
    A matrix that has no threshold is refused, with its dimensions and the reason.
    """
    if "file" not in source:
        ensemble = ensemble_in(source)
        return Subject(ensemble, "ensemble", ensemble.information_rate)
    found = matrix_in_file(source)
    bias = require_bias(source.get("bias", 0.5))
    try:
        return _subject_of_matrix(found, bias)
    except InputError as reason:
        raise InputError(
            f"{source['file']} has no threshold: {reason}. Its {_dimensions(found)}"
        ) from None


def _subject_of_matrix(found: Reading, bias: float) -> Subject:
    """The ensemble of a matrix, with all notes on it. An InputError says why there is none.

    `found` holds the parity-check matrix `H` and the indices of its `punctured` columns.
    """
    H, notes = found.H, []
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
        ensemble = Ensemble.protograph(base, blocks, bias)
        ensemble.require_ferromagnet()
        basis, is_described = "protograph", True
    else:
        ensemble, basis, _, is_described = _subject_of_graph(code, bias)
    notes += [*ensemble.notes, *pieces_notes(code)]
    # A mirror is a set of punctured bits that can be complemented unseen. Where the ensemble has
    # a partial one, the notes on its thresholds already say so.
    if not ensemble.anatomy.mirrors_of("partial"):
        notes += mirror_notes(code, bias)

    if repeats.size > NOTABLE_REDUNDANCY * code.graph.shape[0]:
        notes.append(f"{repeats.size:,} repeated or empty checks add nothing, and are left out")

    rank = _rank(code.graph, LARGEST_CORE)
    if rank is None:
        notes.append("the matrix is too large to find its rank; its checks count as independent")
    else:
        redundant = code.graph.shape[0] - rank
        extra_rate = redundant / code.codeword_bits
        # Those that the ensemble does not know of.
        unforeseen = redundant - ensemble.extra_rate * code.codeword_bits
        is_notable = unforeseen > NOTABLE_REDUNDANCY * ensemble.rate * code.codeword_bits
        is_harmless = unforeseen <= _harmless_redundancy(code, ensemble, basis)
        if is_notable and not is_harmless:
            is_described = False
            notes.append(
                f"the thresholds are unknown: {redundant:,} checks are sums of others, which "
                f"the {basis} takes as independent"
            )
        if is_notable or not is_harmless:
            ensemble = replace(ensemble, extra_rate=extra_rate)

    information_rate = ensemble.information_rate
    # The ensemble gives the bias to all punctured bits, which an encoder may be unable to do.
    if lacking_bias := bias_notes(code, bias):
        notes += lacking_bias
        is_described = False
        carried = binary_entropy(code.message_biases(bias)).sum()
        information_rate = float(carried) / code.codeword_bits
    if not is_described:
        notes = [note for note in notes if note != _HARMLESS_PATTERN]
    return Subject(replace(ensemble, notes=tuple(notes)), basis, information_rate, is_described)


def _harmless_redundancy(code: Code, ensemble: Ensemble, basis: str) -> float:
    """How many redundant checks a code has at any length, so that they move no threshold.

    Whole kinds of check may add up to zero. Gallager's codes have one such band for each one in a
    column.
    """
    bands = code.graph.nnz / code.graph.shape[1]
    kinds = len(ensemble.checks) if basis == "protograph" else 0
    return max(bands - 1, kinds, 1)


def _rank(H: csr_array, largest_core: int) -> int | None:
    """The number of independent checks, or None if that needs a larger dense core."""
    return None if core_rows(H) > largest_core else int(SparseSystem(H).rank)


def _dimensions(found: Reading) -> str:
    """In words, the matrix's size, and the code that its rank makes of it."""
    (checks, bits), rank = found.H.shape, _rank(found.H, _QUICK_CORE)
    size = f"{checks:,} checks on {bits:,} bits"
    if len(found.punctured):
        size += f", {len(found.punctured):,} of them punctured,"
    if rank is None:
        return f"{size} are too many to find their rank quickly"
    if rank == bits:
        return f"{size} have rank {rank:,}, and leave no room for a message"
    return f"{size} have rank {rank:,}, and make a ({bits}, {bits - rank}) code"


def _subject_of_graph(code: Code, bias: float) -> Subject:
    """The ensemble that the code's graph shows, whatever its rank.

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
    _, kinds_of_check, _ = parts
    # One kind of check says no more than the weights do.
    basis = "protograph" if lift and len(kinds_of_check) > 1 else "degree profile"
    ensemble = Ensemble(*parts, bias, is_mn=is_mn, spelling=f"<{basis}>")
    ensemble.require_ferromagnet()
    if not forgets_pattern:
        return Subject(ensemble, basis, ensemble.information_rate)
    is_described = has_thresholds_of(ensemble, mended, punctured)
    note = _HARMLESS_PATTERN if is_described else _DECISIVE_PATTERN
    return Subject(replace(ensemble, notes=(note,)), basis, ensemble.information_rate, is_described)
