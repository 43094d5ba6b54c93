"""Solutions: their distributions at one noise level, or overlap and entropy against several."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from mncodes.basics.notes import joined
from mncodes.questions.toolkit.style import drawing
from mncodes.questions.user.solutions.branches import draw_branches
from mncodes.questions.user.solutions.histograms import draw_histograms
from mncodes.solutions.report import KEY, Row


def draw(figure: Figure, solutions: pd.DataFrame, distributions: pd.DataFrame) -> None:
    solutions = solutions.drop_duplicates(list(KEY))
    if solutions.noise.nunique() == 1:
        draw_histograms(figure, solutions, distributions)
    else:
        draw_branches(figure, solutions)


def draw_own(path: Path, rows: list[Row], bins: list[Row]) -> None:
    """For the command `solve`, whose `rows` have their notes in lists."""
    solutions = pd.DataFrame([row | {"notes": joined(row["notes"])} for row in rows])
    with drawing([str(path)]) as figure:
        draw(figure, solutions.astype({"accuracy": float, "entropy": float}), pd.DataFrame(bins))
