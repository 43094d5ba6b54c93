"""A text's cells as whole numbers, whatever parts them and however they are spelt."""

import re

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError

SEPARATORS = " \t,;|\"'\f\v\x1c\x1d\x1e\x1f"
"""The control characters are white space to np.loadtxt."""
FIRST_SUM = -2 * 10**9
"""A cell such as 0+3 gets the value FIRST_SUM − its index in the list of sums."""

_CHUNK = 2**16
"""Bytes. np.loadtxt is four times as fast on a line that stays in the processor's cache."""
_TO_BLANKS = bytes.maketrans(f"{SEPARATORS}\n".encode(), b" " * (len(SEPARATORS) + 1))
_ANY_GAP = re.compile(f"[{SEPARATORS}\n]".encode())
_SUM = re.compile(r"(?<![\w.+-])\d{1,9}(?:(?:\+| +\+ +)\d{1,9}){1,99}(?![\w.+-])")
_LONE_DASH = re.compile(rf"-(?<![^{SEPARATORS}\n\[]-)(?![^{SEPARATORS}\n\]])")
_PARTING_COMMA = re.compile(r',(?!0+([eE]\+?0+)?(?![^\s;"]))')
_DECIMAL_ROW = re.compile(r'(?m)^[ ;\t"]*+(?:-?\d++,[0eE+]++[ ;\t"]*+){2,}+$')
_GAP = f"[{SEPARATORS}]"
_DIGIT_STRINGS = re.compile(
    rf"(?P<sizes>(?:{_GAP}*+\d+{_GAP}+\d+{_GAP}*+\n)?)(?:{_GAP}*+(?:[01]{{2,}}+{_GAP}*+)?(?:\n|$))++"
)


def respelt(text: str) -> tuple[bytes, list[list[int]]]:
    """The text with each cell as a plain number, line for line; and the terms of its sums."""
    sums: list[list[int]] = []

    def stand_in(found: re.Match[str]) -> str:
        sums.append([int(term) for term in found[0].split("+")])
        return str(FIRST_SUM - (len(sums) - 1))

    # A test for one character is far faster than the search that it spares.
    if "+" in text and "." not in text:
        text = _SUM.sub(stand_in, text, count=10**5)
    if "-" in text:
        text = _LONE_DASH.sub("-1", text)
    if any(letter in text for letter in "uUsS"):
        text = re.sub(r"(?i)\bfalse\b", "0", re.sub(r"(?i)\btrue\b", "1", text))
    if '"' in text:
        text = text.replace('","', '" "')  # so that any comma left is within a quoted cell
    if "," in text and not _PARTING_COMMA.search(text) and _DECIMAL_ROW.search(text):
        text = text.replace(",", ".")
    if strings := _DIGIT_STRINGS.fullmatch(text):
        text = strings["sizes"] + text[strings.end("sizes") :].replace("0", "0 ").replace("1", "1 ")
    return text.encode(), sums


def numbers_in(data: bytes, line: int) -> tuple[NDArray[np.int32], NDArray[np.uint32]]:
    """Every number of a text that starts on this `line`, and the place where each starts."""
    most = len(data) // 2 + 1  # pages that stay unused cost nothing
    values, starts, done, start = np.empty(most, np.int32), np.empty(most, np.uint32), 0, 0
    while start < len(data):
        gap = _ANY_GAP.search(data, start + _CHUNK)
        chunk = data[start : gap.end() if gap else None].translate(_TO_BLANKS)
        is_filled = np.frombuffer(b" " + chunk, np.uint8) != ord(" ")
        places = start + np.flatnonzero(is_filled[1:] > is_filled[:-1])
        numbers = _whole_numbers(chunk) if places.size else places
        if numbers is None:
            index, cell = next(c for c in enumerate(chunk.split()) if _whole_numbers(c[1]) is None)
            line += data.count(b"\n", 0, places[index])
            shown = cell[:20].decode(errors="replace")
            limit = " within the limits" if cell.isdigit() else ""
            raise InputError(f"line {line}: expected a whole number{limit}, not {shown!r}")
        values[done : done + places.size], starts[done : done + places.size] = numbers, places
        done, start = done + places.size, start + len(chunk)
    return values[:done], starts[:done]


def _whole_numbers(cells: bytes) -> NDArray | None:
    kind = float if any(mark in cells for mark in b".eE") else np.int32
    try:
        numbers = np.loadtxt([cells], kind, comments=None, ndmin=1, encoding="ascii")
    except ValueError:
        return None
    is_whole = kind is not float or ((numbers == numbers.round()) & (abs(numbers) < 2**31)).all()
    return numbers if is_whole else None
