"""The spinodal and true rate of each coupled code that is really decoded."""

from mncodes.questions.extensions.coupling.spinodals import chain_limits
from mncodes.questions.toolkit.cases import Case, Rows


def measure(codes: list[dict], grid_size: int) -> Rows:
    for chain in codes:
        yield chain_limits(
            Case(chain["K"], chain["C"], chain["L"]), chain["sections"], chain["width"], grid_size
        )
