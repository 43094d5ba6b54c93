"""The receiver's guesses, side by side."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH


def draw(figure: Figure, picture: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 1.8)
    for axes, row in zip(figure.subplots(1, len(picture)), picture.itertuples(), strict=True):
        pixels = [[pixel == "#" for pixel in line] for line in row.pixels.split("/")]
        axes.imshow(pixels, cmap="binary", interpolation="nearest")
        axes.set(xticks=[], yticks=[], title=f"iteration {row.iteration}")
        axes.set_xlabel(f"{round(row.wrong * row.N):,} wrong")
