"""A table's notes, printed beneath its figure."""

from textwrap import wrap

import pandas as pd
from matplotlib.figure import Figure

from mncodes.basics.notes import separate

_LETTERS_AN_INCH = 17
_INCHES_A_LINE = 0.125


def add_footnotes(figure: Figure, table: pd.DataFrame, name: str) -> None:
    """Each note once, after the `name` of every row that it belongs to. The figure grows for it."""
    owners: dict[str, dict[str, None]] = {}
    for row in table.dropna(subset="notes").to_dict("records"):
        bias = row.get("bias", 0.5)
        label = str(row[name])
        if bias != 0.5:
            label += f", bias {bias:g}"
        if table.channel.nunique() > 1:
            label += f" on {row['channel']}"
        for note in separate(row["notes"]):
            owners.setdefault(note, {})[label] = None
    width, height = figure.get_size_inches()
    lines = [
        line
        for note, names in owners.items()
        for line in wrap(
            f"{'; '.join(names)}: {note}.", int(width * _LETTERS_AN_INCH), subsequent_indent="    "
        )
    ]
    if lines:
        figure.set_size_inches(width, height + _INCHES_A_LINE * len(lines))
        figure.supxlabel("\n".join(lines), x=0.01, ha="left", size=7, parse_math=False)
