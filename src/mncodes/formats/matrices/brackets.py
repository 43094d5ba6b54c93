"""A matrix in square brackets, as numpy, MATLAB and Sage print it, and the text around it."""

import re
from typing import NamedTuple

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.text_cells import TextLine, numbered_lines
from mncodes.formats.stored import UNKNOWN_FORMAT

_NUMBER = re.compile(r"(?i)\d+|true|false")
_STARTS_WITH_A_NUMBER = re.compile(r"(?im)^[ \t,;|\"'-]*(\d|true|false).*")

# Around the matrix, these leave it as it is: H = np.array([...], dtype=int);
_NAME = r"[A-Za-z_][\w.]*"
_CONVERSION = r"[\w.]*(?i:array|matrix|tensor|sparse|logical|double|int\d*)\(\s*"
_PLAIN_START = re.compile(rf"[\s{{\"']*({_NAME}[\"']?\s*[=:]\s*)?({_CONVERSION})*")
_PLAIN_END = re.compile(r"([\s,;)}\"]|dtype\s*=\s*[\w.\"']+|shape=\([\d, ]*\))*")
_START_OF_STACKED_ROWS = re.compile(rf"\s*({_NAME}\s*=\s*)?")

_SHORTEST_WRAPPED_ROW = 60
"""In characters: numpy wraps a row at 75."""

Span = tuple[int, int]
"""In the text, from an opening bracket to just after its closing one."""


class Bracketed(NamedTuple):
    above: list[TextLine]
    rows: list[TextLine]
    notes: tuple[str, ...]
    """On text beside or below the brackets, which is left out."""


def bracketed_matrix(text: str) -> Bracketed | None:
    """None unless some brackets hold more numbers than the bare rows: a title may cite [1]."""
    spans, unclosed = _outermost_brackets(text)
    stack = max(_stacks(text, spans), key=lambda stack: _numbers_in(text, stack), default=[])
    count = _numbers_in(text, stack)
    if unclosed and _numbers_in(text, [unclosed]) >= count:
        line = _line_at(text, unclosed[0])
        raise InputError(f"line {line}: a bracket is never closed, so this is {UNKNOWN_FORMAT}")
    if not count:
        return None
    ends = [0, *(place for span in spans for place in span), len(text)]
    outside = "".join(text[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True))
    bare = sum(len(_NUMBER.findall(row[0])) for row in _STARTS_WITH_A_NUMBER.finditer(outside))
    if bare >= count:
        return None

    start, end = stack[0][0], stack[-1][1]
    *above, (top, before) = numbered_lines(text[:start])
    (bottom, after), *below = numbered_lines(text[end:], _line_at(text, end))
    is_start_plain = (_PLAIN_START if len(stack) == 1 else _START_OF_STACKED_ROWS).fullmatch(before)
    unread = [] if is_start_plain else [(top, before)]
    unread += [line for line in [(bottom, after), *below] if not _PLAIN_END.fullmatch(line[1])]
    notes = tuple(
        f"line {number}: {words.strip()[:40]!r} lies outside the matrix's brackets, and was left "
        "out" + (f", as was text on {len(unread) - 1} more line(s)" if len(unread) > 1 else "")
        for number, words in unread[:1]
    )
    return Bracketed(above, _rows(text[start:end], top), notes)


def _outermost_brackets(text: str) -> tuple[list[Span], Span | None]:
    """Those that are closed; and from the first that is not, to the end."""
    spans, opened = [], []
    for bracket in re.finditer(r"[\[\]]", text):
        if bracket[0] == "[":
            opened.append(bracket.start())
        elif opened:
            start = opened.pop()
            if not opened:
                spans.append((start, bracket.end()))
    return spans, (opened[0], len(text)) if opened else None


def _stacks(text: str, spans: list[Span]) -> list[list[Span]]:
    """The spans in groups: rows that each have their own brackets make one matrix."""
    stacks: list[list[Span]] = []
    for span in spans:
        if stacks and _is_next_row(text, stacks[-1], span):
            stacks[-1].append(span)
        else:
            stacks.append([span])
    return stacks


def _is_next_row(text: str, stack: list[Span], span: Span) -> bool:
    last = stack[-1]
    are_adjacent = re.fullmatch(r"[\s,;]*", text[last[1] : span[0]])
    if not (are_adjacent and _is_one_row(text, last) and _is_one_row(text, span)):
        return False
    if len(stack) > 1 or _numbers_in(text, [last]) == _numbers_in(text, [span]):
        return True
    # Of another length, the first is a damaged row, or else the end of a title.
    before = text[text.rfind("\n", 0, last[0]) + 1 : last[0]]
    return bool(_START_OF_STACKED_ROWS.fullmatch(before))


def _is_one_row(text: str, span: Span) -> bool:
    inside = text[span[0] + 1 : span[1] - 1].strip()
    first_line, is_wrapped, _ = inside.partition("\n")
    if is_wrapped and len(first_line) < _SHORTEST_WRAPPED_ROW:
        return False
    return "[" not in inside and ";" not in inside


def _rows(matrix: str, line: int) -> list[TextLine]:
    """Each with the line on which it starts. In a single pair of brackets, a line ends a row."""
    row = r"[^;\]\n]+" if matrix.count("[") == 1 else r"[^;\]]+"
    rows, counted = [], 0
    for found in re.finditer(row, matrix):
        cells = found[0].replace("[", " ").lstrip(", \t\n")
        start = found.end() - len(cells)
        line += matrix.count("\n", counted, start)
        counted = start
        rows.append((line, cells.replace("\n", " ").rstrip(", \t")))
    return rows


def _numbers_in(text: str, spans: list[Span]) -> int:
    return sum(len(_NUMBER.findall(text, *span)) for span in spans)


def _line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1
