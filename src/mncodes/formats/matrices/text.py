"""A plain text as its head and one body of numbers."""

import re
from dataclasses import replace

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices import brackets, head
from mncodes.formats.matrices.body import Body, counts_up, numbers_in, respelt
from mncodes.formats.matrices.reading import FORMATS, MisfitError, first
from mncodes.formats.matrices.variables import chosen_name, refuse_variable

_PART_OF_A_BANNER = re.compile(r"(?i)%%matrix|matrix (coordinate|array) (real|integer|pattern)")
_UNBRACKETED = bytes.maketrans(b"[]", b"  ")


def body_of(text: str, variable: str | None) -> Body:
    plain = head.without_comments(text)
    titles, start = head.split_titles(plain)
    line = head.line_at(plain, start)
    above, rest = head.head_of(text, line - 1), plain[start:]
    if banner := _PART_OF_A_BANNER.search(above):
        raise MisfitError(head.line_at(above, banner.start()), "Matrix Market's banner is damaged")
    literals = {own.name: own for own in brackets.literals_in(rest, line)}
    bodies = {name: _body(own.text, own.line, in_brackets=True) for name, own in literals.items()}
    if bodies:
        name = chosen_name(dict.fromkeys(bodies), variable)
        body, above = bodies[name], above + literals[name].opening
    else:
        refuse_variable(variable)
        body = _without_labels(_body(rest, line, in_brackets=False), titles, rest)
    head.require_binary_field(above)
    return replace(body, head=above, text=text)


def _body(text: str, line: int, in_brackets: bool) -> Body:
    data, sums = respelt(text, in_brackets)
    try:
        values, starts = numbers_in(data.translate(_UNBRACKETED) if in_brackets else data, line)
    except MisfitError as misfit:
        hint = f"A remark starts with #. The formats are {FORMATS}"
        raise InputError(f"{misfit}. {brackets.NO_PROGRAMS if in_brackets else hint}") from None
    if not values.size:
        raise MisfitError(line, f"the file ends with no matrix. The formats are {FORMATS}")
    newlines = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    ends = brackets.row_ends(data, starts, line) if in_brackets else newlines
    counts = np.diff(starts.searchsorted(ends), prepend=0, append=starts.size)
    filled = np.flatnonzero(counts)
    counts = counts[filled]
    if not in_brackets:
        return Body(values, counts, line + filled, sums)
    lines = line + newlines.searchsorted(starts[counts.cumsum() - counts])
    return Body(values, counts, lines, sums, brackets.is_enclosed(data))


def _without_labels(body: Body, titles: list[str], text: str) -> Body:
    """pandas and R number the rows, below labels that leave out the corner above those numbers."""
    width = body.counts[-1]
    if body.counts[0] == width - 1 and counts_up(body.values[: width - 1], least=2):
        rows = body.below(1)
    elif (
        titles and len(head.cells_in(titles[-1])) == width - 1 and _has_no_corner(titles[-1], text)
    ):
        rows = body
    else:
        return body
    if not rows.is_rectangle():
        return body
    cells = rows.rectangle()
    numbers = cells[:, 0] - np.clip(cells[0, 0], 0, 1)
    if (wrong := first(numbers != np.arange(len(cells)))) is not None:
        raise MisfitError(rows.lines[wrong], "the first column numbers the rows, but not in order")
    return replace(rows, values=cells[:, 1:].ravel(), counts=rows.counts - 1)


def _has_no_corner(labels: str, rows: str) -> bool:
    """Whether these label columns, and are not a title that happens to have as many words."""
    if corner := re.match(r'(?:"")?[,;\t]', labels):
        return not rows.startswith(corner[0])
    return all(re.fullmatch(r"\D+\d+", label) for label in head.cells_in(labels))
