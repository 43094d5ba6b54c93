"""The titles and comments of a text, and what they declare about the matrix below them."""

import re

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.body import SEPARATORS
from mncodes.formats.matrices.brackets import NAMED_OPENING
from mncodes.formats.matrices.reading import ALL_LINES, MisfitError

_MOST_TITLES = 1000
_LONGEST_TITLE = 10**6
_SEARCHED = 10**5
"""Characters at the start of a text in which declarations are looked for."""

_LOOKALIKES = {"\xa0": " ", "\u2009": " ", "\u202f": " ", "\u2212": "-", "\u2013": "-"}
_CELL_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_FILLED = re.compile(rf"[^{SEPARATORS}\n]")
_CELL = re.compile(rf"[^{SEPARATORS}]+")
_NUMBER = re.compile(r"(?i)[-+]?[\d.]+(e[-+]?\d+)?|-|true|false|nan?|inf|null|none")
_RULER = re.compile(r"([-=_*~+:]{3}[-=_*~+:\s|]*+)[,;\t]*")
_ASIDE = re.compile(r"\[\[?\d+(, ?\d+){0,2}\]\]?|\(\d+(, ?\d+){0,2}\)")
"""Such as the citation [1], or a code's (7, 4)."""
_WORD = re.compile(r"[^\W\d_lIoO][^\W\d_]|[^\W\d_][^\W\d_lIoO]|[^\W\d_] ?=")
"""Two letters that are not both lookalikes of 0 and 1, or an equation."""
_LABEL = re.compile(r"[^\W\d_]\D*+\d*+\W*")

_SIZES = [
    re.compile(pattern)
    for pattern in (
        r"(?<![\d.])(\d{1,12}) ?(?:[x×X]|-?by-?) ?(\d{1,12})(?!\d)",
        r"\[(\d{1,12})\]\[(\d{1,12})\]",
        r"(?i)(?:matrix ?\((?:GF\(2\), ?)?|(?:shape|size) ?[=:] ?\()(\d{1,12}), ?(\d{1,12})",
        r"(?i)(?<!\d)(\d{1,12}) (?:rows|checks|col\w*|bits)\D{1,9}(\d{1,12}) (?:rows|checks|col|bits)",
        r"(?i)(?:rows|col\w{1,5}) ?[=:] ?(\d{1,12})\W{1,9}(?:rows|col\w{1,5}) ?[=:] ?(\d{1,12})",
    )
]
_FIELD = re.compile(r"(?i)\b(GF ?\(|field of size )(?!2\b(?![\^*]))\d[\d^*]{0,9}\)?")
_BINARY = re.compile(r"(?i)(?<!non-)(?<!non )\bbinary|GF\(2\)")
_BLOCK_SIZE = re.compile(r"(?i)\b(?:zc?|block[ _]?size|lifting) ?[=:] ?(\d{1,12})\b")
_MATRIX_NAME = re.compile(
    r"(?m)^[ \t#%/\"]*+(?:([GH]\w?)(?: matrix)?[ \t=:,;\"]*$|(?i:(?:the )?(generator) matrix))"
)


def without_comments(text: str) -> str:
    if not text.isascii():
        for lookalike, plain in _LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    if "#" in text and (broken := _CELL_ERROR.search(text)):
        raise MisfitError(line_at(text, broken.start()), f"a cell holds the error {broken[0]}")
    for mark in ("#", "%", "//"):
        if mark[0] in text:
            text = re.sub(f"{mark}.*", "", text)
    return text


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def split_titles(text: str) -> tuple[list[str], int]:
    """The titles of a text without comments, and the place where its body starts."""
    titles: list[str] = []
    start = 0
    while filled := _FILLED.search(text, start):
        start = text.rfind("\n", 0, filled.start()) + 1
        line = text[start : start + _LONGEST_TITLE + 1].partition("\n")[0]
        if len(titles) == _MOST_TITLES or len(line) > _LONGEST_TITLE or not _is_title(line):
            return titles, start
        titles.append(line)
        start += len(line)
    return titles, len(text)


def require_only_titles(text: str) -> None:
    """Of the text above a line that names the file's format."""
    text = without_comments(text)
    if (start := split_titles(text)[1]) < len(text):
        raise MisfitError(
            line_at(text, start), "this is no title; if it is a remark, start it with #"
        )


def cells_in(line: str) -> list[str]:
    return _CELL.findall(line)


def _is_title(line: str) -> bool:
    """Words, labels, a size or a ruler: nothing that a damaged row or a program could be."""
    if _RULER.fullmatch(line.strip()):
        return True
    opening = NAMED_OPENING.match(line)
    if (opening and "=" in opening[0]) or sum(map(line.count, "([{")) > sum(map(line.count, ")]}")):
        return False
    cells = cells_in(line)
    if len(cells) == 1 and len(cells[0]) < 2 * (line.count("0") + line.count("1")) > 6:
        return False  # a string of digits, with some letters in it
    rest = _SIZES[0].sub(" size ", _ASIDE.sub(" ", line))
    cells = cells_in(re.sub(r"[\[\]{}]", " ", rest))
    kinds = "".join("0" if _NUMBER.fullmatch(cell) else "a" for cell in cells)
    words = [cell for cell, kind in zip(cells, kinds, strict=True) if kind == "a"]
    if "000" in kinds or (kinds.startswith("0") and 2 * len(words) <= len(cells)):
        return False
    are_labels = (
        cells == words and all(map(_LABEL.fullmatch, cells)) and len(set(cells)) == len(cells)
    )
    is_misread_digits = not re.search(r"[^\W\d_lIoO]", "".join(words))
    return not is_misread_digits and (are_labels or bool(_WORD.search(" ".join(words))))


def head_of(text: str, lines: int) -> str:
    """The first lines of a text with its comments."""
    return "".join(f"{line}\n" for line in text[:_SEARCHED].split("\n")[:lines])


def require_binary_field(head: str) -> None:
    if (field := _FIELD.search(head)) and not _BINARY.search(head):
        raise InputError(
            f"line {line_at(head, field.start())} declares {field[0]}, and only binary codes are "
            "read. If the matrix is binary, say so on that line"
        )


def require_declared_size(head: str, shape: tuple[int, int], lifting: int = 1) -> None:
    """Refuse a table that nothing else counts, if the head gives sizes and it has none of them."""
    own = [sorted(shape), sorted(side * lifting for side in shape)]
    declared = [found for pattern in _SIZES for found in pattern.finditer(head)]
    sizes = [sorted(map(int, found.groups())) for found in declared]
    if any(size in own for size in sizes):
        return
    for found, (short, long) in zip(declared, sizes, strict=True):
        is_of_a_block_or_base = short == long or short * max(shape) == long * min(shape)
        if {short, long} & set(shape) or not is_of_a_block_or_base:
            cause = f"it says {found[1]} × {found[2]}, but the file holds {shape[0]} × {shape[1]}"
            raise MisfitError(line_at(head, found.start()), cause, ALL_LINES)


def declared_block_size(head: str) -> int | None:
    found = _BLOCK_SIZE.search(head)
    return int(found[1]) if found else None


def other_matrix_named(text: str) -> str | None:
    """A doubt if titles or comments name a generator, or two matrices."""
    names = list(dict.fromkeys(short or "G" for short, _ in _MATRIX_NAME.findall(text)))
    if len(names) > 1:
        return f"its comments name {names[0]} and {names[1]}, so it may hold two matrices"
    if names and names[0].startswith("G"):
        return "by its title it is a generator matrix, and not the checks"
    return None
