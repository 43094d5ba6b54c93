"""The ones of a code that is small enough to draw."""

from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code
from mncodes.questions.toolkit.cases import Case, Rows

CASE, N = Case(2, 4, 2), 4


def measure(seed: int) -> Rows:
    code = draw_code(CASE.ensemble, N, stream(seed, "graph"))
    for name, matrix in (("A", code.A), ("B", code.B)):
        for row, column in zip(*matrix.nonzero(), strict=True):
            yield CASE.row(matrix=name, row=row, column=column)
