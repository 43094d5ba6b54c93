"""Caveats that travel with a number: as warnings, in a record, and in one cell of a table."""

import warnings
from collections.abc import Iterable

_BETWEEN = " | "


def warned(notes: Iterable[str]) -> tuple[str, ...]:
    """Each note once, after it has been issued as a warning to the caller's caller."""
    distinct = tuple(dict.fromkeys(notes))
    for note in distinct:
        warnings.warn(note, stacklevel=3)
    return distinct


def joined(notes: Iterable[str]) -> str | None:
    """The notes as one table cell, each once, or None if there are none."""
    return _BETWEEN.join(dict.fromkeys(notes)) or None


def separate(cell: str) -> list[str]:
    """The notes in a cell that `joined` wrote."""
    return cell.split(_BETWEEN)
