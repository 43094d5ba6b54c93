"""The table in a plain text, and what speaks against taking it for one matrix."""

import re

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices import head
from mncodes.formats.matrices.body import Body, counts_up
from mncodes.formats.matrices.cells import SEPARATORS
from mncodes.formats.matrices.reading import Table, refuse_first

AS_A_BASE = "give the file as a protograph's base, {protograph: {base: FILE}}"
USUAL_EDGE_COUNT = 5
"""Known protographs seldom join a check and a bit by more edges, while shifts spread widely."""

_LARGEST = 10**6
_NAME = re.compile(
    r"(?m)^\W{0,9}?(?:([GH]\w?)(?: matrix| \(.*)?[ \t=:,;\"]*$|(?i:generator( matrix|:)))"
)
"""A remark that only names a matrix, such as `# Hx` or `G =`, or that calls it a generator."""
_ROWS_ON_A_LINE = re.compile(r"\d( +|, *(?!0+\b *(;|$)))-?\d[^;]*; *-?\d")
"""As in 1 0 1; 0 1 1, but not with decimal commas."""


def table_in(body: Body, may_have_labels: bool = False) -> Table:
    """The rows of a text, perhaps below a line with their two sizes in either order."""
    is_too_large = (body.counts > _LARGEST) | (body.lines > _LARGEST)
    refuse_first(is_too_large, body.lines, "a table exceeds the limit of 10⁶ columns or lines")
    if _has_sizes(body):
        rows = body.rows(1)
        entries = rows.rectangle()
        if sorted(body.top()) != sorted(entries.shape):
            cause = "{} and {} are not the sizes of the {} × {} table below"
            raise InputError(f"line {body.lines[0]}: {cause.format(*body.top(), *entries.shape)}")
        return Table(entries, rows.lines, body.sums)
    entries, doubt = body.rectangle(), None
    # An array code's shifts may start with 0 1 2 3, but it has a column of 0s, and is no CSV.
    is_array_code = not entries[:, 0].any() and not _is_csv(body)
    top = int(len(entries) > 1 and counts_up(entries[0], least=4) and not is_array_code)
    left = int(entries.shape[1] > 1 and counts_up(entries[top:, 0], least=3))
    # Counting to four cannot be 0s and 1s, nor one wrong digit among them.
    if may_have_labels and (top or len(entries) >= 4):
        entries = entries[top:, left:]
    elif top or left:
        rest = "{} × {}".format(*entries[top:, left:].shape)
        doubt = f"its first row or column may only number the other {rest} cells: then delete it"
    return Table(entries, body.lines[-len(entries) :], body.sums, doubt)


def _is_csv(body: Body) -> bool:
    first_row = body.text.split("\n", body.lines[0])[body.lines[0] - 1]
    return bool(re.search(r"\d[,;\t]", first_row)) and not body.is_enclosed


def _has_sizes(body: Body) -> bool:
    return body.counts[0] == 2 and body.width() != 2


def other_layout(body: Body) -> str | None:
    """What speaks against taking these rows for one table, if no sizes count them."""
    if _has_sizes(body):
        return None
    lines, rows = ["", *body.text.split("\n", body.lines[-1])], np.unique(body.lines).tolist()
    others = sorted(set(range(1, rows[-1])) - set(rows))
    names = {name or "G" for name, _ in _NAME.findall("\n".join(lines[n][:99] for n in others))}
    if len(names) > 1 or "G" in names:
        return f"its titles or comments name {' and '.join(sorted(names))}: keep only the checks"
    if body.is_enclosed:
        return None
    # Blank lines part G from H. Even spacing parts nothing, and a single row is no block.
    gaps = np.diff(np.searchsorted([n for n in others if not lines[n].strip(SEPARATORS)], rows))
    blocks = np.split(rows, 1 + np.flatnonzero(gaps > min(gaps, default=0)))
    if len(starts := [block[0] for block in blocks if len(block) > 1]) > 1:
        return f"line {starts[1]} follows a gap, and may start a second matrix: then keep only H"
    return _odd_cells({n: head.without_comments(lines[n]) for n in rows})


def _odd_cells(rows: dict[int, str]) -> str | None:
    """Several rows taken for one; or empty cells, which shift the other numbers of their row."""
    margins = set()
    for line, text in rows.items():
        if text.count("[") > text.count("]"):
            return f"the brackets of line {line} may hold a whole matrix, and not a row"
        if ";" in text and "[" not in text and _ROWS_ON_A_LINE.search(text[:999]):
            return f"in line {line} a ';' may end a row: then write [ ] around all"
        if marks := [mark for mark in (",;" if " " in text else ",;\t") if mark in text]:
            mark, cells = marks[-1], text.replace(" ", "").replace('"', "").rstrip(SEPARATORS)
            inner = cells.lstrip(mark)
            margins.add(len(cells) - len(inner))
            is_doubled_throughout = mark == "\t" and mark not in inner.replace(2 * mark, "")
            if len(margins) > 1 or (2 * mark in inner and not is_doubled_throughout):
                return f"line {line} has an empty cell: write 0 there, or -1 for an empty block"
    return None
