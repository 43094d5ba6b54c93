"""Why a code may fail where its ensemble's threshold says that it should not.

Each function named `..._notes` returns sentences for the user, and none if all is well.

A *chain* is a spatially coupled code, which is decoded by a wave that advances one *section* at a
time. A *partial* mirror is a set of punctured bits whose columns add up to zero (mod 2).
"""

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from mncodes.codes.analysis.chains import adjacency_of, checks_a_section

if TYPE_CHECKING:  # a Code's anatomy imports this module
    from mncodes.codes.code import Code

_LONG_SECTION, _LONG_SECTION_OF_PAIRS = 4000, 20_000
"""In checks. Well below their spinodals, chains of (3,6,3) lost frames with 1600 and none with
6400. Those of (2,4,2), whose rows of two bits amplify a wrong start, lost some with 10,000
and none with 40,000."""

_LEAST_SECTION = 10
"""Checks. Below this a graph is a thread, as for C = 1, and no chain of codes."""

NOTABLE_REDUNDANCY = 0.005
"""The share of redundant checks that deserves a note. Many sound matrices have a few."""

TOY_BITS = 100
"""Nobody expects a shorter code to follow a threshold."""

_SHORT_PIECE = 1000
"""Bits. A separate piece that is longer is a fair code by itself."""

_NEGLIGIBLE = 1e-6
"""A chance of failure, per frame, that a simulation would hardly see."""


def why_frames_fail(code: "Code", bias: float) -> list[str]:
    """All notes on what makes frames of this code fail even at low noise."""
    anatomy, notes = code.anatomy, mirror_notes(code, bias)
    # Stuck bits are the punctured ones that neither the checks nor a guess ever reach.
    # For an MN code that cannot start at all, the lack of a spinodal says so.
    is_all_stuck = anatomy.is_mn and anatomy.stuck.size == anatomy.hidden
    if bias == 0.5 and anatomy.stuck.size and not is_all_stuck:
        notes.append(
            f"{anatomy.stuck.size:,} punctured bits stay unknown at any noise, and count as errors"
        )
    return notes + anatomy.graph_notes


def graph_notes(graph: csr_array, A: csr_array, is_never_exact: bool) -> list[str]:
    """The notes that depend on neither noise nor bias: pieces, light columns and chains.

    `is_never_exact` says that columns of weight 0 or 1 leave uncertain a bit that must be right.
    """
    adjacency = adjacency_of(graph)
    notes = _pieces_notes(graph, adjacency)
    if is_never_exact:
        notes.append("columns of weight 0 or 1 leave some bits unsure, so frames fail at any noise")
    has_pairs = np.median(np.diff(A.indptr)) == 2
    long_enough = _LONG_SECTION_OF_PAIRS if has_pairs else _LONG_SECTION
    # The checks in one section; infinite if the graph is no chain.
    section = checks_a_section(graph, adjacency)
    if _LEAST_SECTION < section < long_enough:
        notes.append(
            f"this is a chain whose sections are too short, about {section:.0f} checks for each "
            "step of the wave; it can stall or settle on a mirror well below the spinodal"
        )
    return notes


def mirror_notes(code: "Code", bias: float) -> list[str]:
    """A note on the first partial mirror that the bias is too weak to tell from the truth."""
    for bits in code.anatomy.mirrors_of("partial"):
        if _is_too_weak(bias, bits.size):
            return [
                f"{bits.size:,} punctured bits can be complemented without changing a sent one (a "
                "partial mirror), so no decoder can tell which message was sent"
            ]
    return []


def _is_too_weak(bias: float, bits: int) -> bool:
    """Whether the bias may well favour the wrong one of two messages that differ in so many bits.

    It does so with a chance of at most the Bhattacharyya parameter of one bit to that power.
    """
    bhattacharyya = 2 * math.sqrt(bias * (1 - bias))
    return bhattacharyya**bits > _NEGLIGIBLE


def bias_notes(code: "Code", bias: float) -> list[str]:
    """A note if 1% or more of the punctured bits are not message bits, and so get no bias."""
    if bias == 0.5:
        return []
    # All punctured bits, less the one that is always 0 if every row of A is even.
    hidden = code.anatomy.free_hidden.size
    # A message bit has the `bias` if it is punctured, and 0.5 if it is sent.
    biased = np.count_nonzero(code.message_biases(bias) == bias)
    if biased > 0.99 * hidden:
        return []
    return [
        f"the encoder can give the bias to only {biased:,} of the {hidden:,} punctured bits, but a "
        "threshold assumes that all have it; the real code carries more, and bears less noise"
    ]


def pieces_notes(code: "Code") -> list[str]:
    """A note if the graph falls apart into pieces that are all short, and under a third of it."""
    return _pieces_notes(code.graph, adjacency_of(code.graph))


def _pieces_notes(graph: csr_array, adjacency: csr_array) -> list[str]:
    """`pieces_notes`, given the `adjacency` matrix of the checks and then the bits."""
    from scipy.sparse.csgraph import connected_components

    checks, bits = graph.shape
    _, piece = connected_components(adjacency, connection="strong")
    largest = np.bincount(piece[checks:]).max()
    if bits > TOY_BITS and largest < min(bits / 3, _SHORT_PIECE):
        return [f"the matrix falls apart into separate short codes, of at most {largest:,} bits"]
    return []


def repeated_rows(graph: csr_array) -> np.ndarray:
    """The numbers of the rows that are empty, or equal to an earlier one."""
    # Each column gets a random 64-bit mark, and rows with equal sums of marks are taken as equal.
    # A 0 is put in front of the sums, so that an empty row is never the first of its kind.
    marks = np.random.default_rng(0).integers(1, 2**63, graph.shape[1], np.uint64)
    first = np.unique(np.append(np.uint64(0), graph @ marks), return_index=True)[1]
    return np.delete(np.arange(graph.shape[0]), first[first > 0] - 1)
