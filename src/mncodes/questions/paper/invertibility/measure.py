"""The rank of a regular B as drawn, and after repair."""

from mncodes.basics.seeding import stream
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.drawing.graph import draw_edges
from mncodes.questions.toolkit.cases import Case, Rows

SIZE = 500
DRAWS = 100


def measure(seed: int) -> Rows:
    for L in (2, 3, 4, 5):
        ensemble = Case(1, 1, L).ensemble
        drawn = repaired = toggled = 0
        for draw in range(DRAWS):
            rng = stream(seed, "invertibility", L, draw)
            edges = draw_edges(ensemble, SIZE, rng)
            in_b = edges.bits >= SIZE
            B = from_entries(edges.checks[in_b], edges.bits[in_b] - SIZE, (SIZE, SIZE))
            drawn += SparseSystem(B).rank == SIZE
            code = draw_code(ensemble, SIZE, rng)
            repaired += SparseSystem(code.B).rank == SIZE
            toggled = max(toggled, code.toggled_entries)
        yield {
            "L": L,
            "M": SIZE,
            "trials": DRAWS,
            "invertible": drawn,
            "invertible_after_repair": repaired,
            "toggled_entries": toggled,
        }
