"""The ensemble that a matrix stands for."""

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
from mncodes.ensemble import Ensemble
from mncodes.ensemble.protographs import can_solve_for_sent
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.matrices.matrix_files import matrix_in_file
from mncodes.transitions.notes import FORGOTTEN_PATTERN, UNKNOWN_RANK, redundancy_note

_QUICK_CORE = 4000
"""Rows of a dense core whose rank takes a few seconds at most."""

_MOST_FLAWS = 32


class Subject(NamedTuple):
    """What a threshold is computed for."""

    ensemble: Ensemble
    basis: str
    """`ensemble`, or a matrix's `protograph` or `degree profile`."""
    extra_rate: float = 0.0
    """What redundant checks add to the ensemble's rate."""


def subject_of(source: dict) -> Subject:
    """Of one of a config's `ensembles` or `matrices`."""
    if "file" not in source:
        return Subject(ensemble_in(source), "ensemble")
    found = matrix_in_file(source)
    H, notes = found.H, list(found.notes)
    if not H.nnz:
        raise InputError(f"{source['file']}: the matrix has no ones, and so no threshold")
    repeats = repeated_rows(H)
    code = Code.from_checks(H[np.delete(np.arange(H.shape[0]), repeats)], found.punctured)
    size, bias = found.lifting, source.get("bias", 0.5)
    blocks = sorted({column // size for column in found.punctured}) if size else []
    if size and len(blocks) * size == len(found.punctured) and not repeats.size:
        # One row of each block has that block's ones.
        base = H[::size].toarray().reshape(H.shape[0] // size, -1, size).sum(axis=2)
        ensemble, basis = Ensemble.protograph(base, blocks, bias), "protograph"
    else:
        ensemble, basis = _ensemble_of(code, bias)
    notes += [*ensemble.notes, *bias_notes(code, bias), *pieces_notes(code)]
    if not ensemble.anatomy.mirrors_of("partial"):
        notes += mirror_notes(code, bias)

    checks, extra_rate = code.graph.shape[0], 0.0
    if core_rows(code.graph) > _QUICK_CORE:
        notes.append(UNKNOWN_RANK)
    else:
        extra_rate = int(checks - SparseSystem(code.graph).rank) / code.codeword_bits
    extra_rate *= extra_rate > NOTABLE_REDUNDANCY * ensemble.rate
    if extra_rate or repeats.size > NOTABLE_REDUNDANCY * checks:
        notes.append(redundancy_note(repeats.size, ensemble.rate, ensemble.rate + extra_rate))
    return Subject(replace(ensemble, notes=tuple(notes)), basis, extra_rate)


def _ensemble_of(code: Code, bias: float) -> tuple[Ensemble, str]:
    # A punctured bit without a check is no part of the decoding. It only makes a mirror.
    is_checked = np.bincount(code.graph.indices, minlength=code.graph.shape[1]) > 0
    is_sent = np.arange(is_checked.size) >= code.A.shape[1]
    graph, hidden = code.graph[:, is_checked | is_sent], int((is_checked & ~is_sent).sum())
    loose = loosen(graph, hidden)
    mended = csr_array((np.ones(loose.bits.size, int), (loose.checks, loose.bits)), graph.shape)
    flaws = min(_MOST_FLAWS, graph.shape[0] // 40) if is_checked[is_sent].all() else 0
    lift = protograph_of(graph, hidden) or protograph_of(mended, hidden, flaws)
    parts, forgets = (lift, False) if lift else profile_of(loose, hidden)
    is_mn = hidden > 0 and code.B.shape[0] == code.B.shape[1] and can_solve_for_sent(code.B)
    notes = (FORGOTTEN_PATTERN,) * forgets
    # One kind of check says no more than the weights do.
    basis = "protograph" if lift and len(lift[1]) > 1 else "degree profile"
    return Ensemble(*parts, bias, is_mn=is_mn, spelling=f"<{basis}>", notes=notes), basis
