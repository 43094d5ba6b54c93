"""The titles and comments of a text, and what they declare about the matrix below them."""

import re

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.brackets import OPENING
from mncodes.formats.matrices.cells import SEPARATORS

CELL = re.compile(rf"[^{SEPARATORS}\[\]{{}}]+")

_MOST_TITLES, _LONGEST_HEAD = 1000, 10**6
_NO_COMMENT = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_FILLED = re.compile(rf"[^{SEPARATORS}\n]")
_NUMBER = re.compile(r"(?i)[-+]?[\d.]+(e[-+]?\d+)?|-|true|false|nan?|inf|null|none")
_RULER = re.compile(r"\s*[-=_*~+:]{3}[-=_*~+:\s,;|]*")
_ASIDE = re.compile(r"[\[(]\d+(, ?\d+){0,2}[\])]")
"""Such as the citation [1], or a code's (7, 4)."""
_SIZES = (
    r"(?<![\d.])(\d{1,12}) ?(?:[x×X]|by|(?:rows|checks|columns|bits)\D{1,6}) ?(\d{1,12})",
    r"\[(\d{1,12})\]\[(\d{1,12})\]",
    r"(?i)(?:matrix ?\((?:GF\(2\), ?)?|(?:shape|size) ?[=:] ?\()(\d{1,12}), ?(\d{1,12})",
)
_FIELD = re.compile(r"(?i)\b(GF ?\(|field of size )(?!2\b(?![\^*]))\d[\d^*]{0,9}\)?")


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def first_lines(text: str, count: int) -> str:
    return "".join(f"{line}\n" for line in text[:_LONGEST_HEAD].split("\n", count)[:count])


def with_plain_signs(text: str) -> str:
    """Without typographers' spaces and minus signs, and the mark that ends an old DOS file."""
    for sign, plain in zip("\xa0\u2009\u202f\x1a\u2212\u2013", "    --", strict=True):
        text = text.replace(sign, plain)
    return text


def without_comments(text: str) -> str:
    if "#" in text and (error := _NO_COMMENT.search(text)):
        raise InputError(f"line {line_at(text, error.start())}: a cell holds the error {error[0]}")
    for mark in ("#", "%", "//", "```"):
        if mark[0] in text:
            text = re.sub(f"{mark}.*", "", text)
    return text


def last_title(text: str) -> tuple[str, int]:
    """Of a text without comments: the last title, or none, and the place where the body starts."""
    title, start = "", 0
    for _ in range(_MOST_TITLES):
        if not (filled := _FILLED.search(text, start)):
            return title, len(text)
        start = text.rfind("\n", 0, filled.start()) + 1
        line = text[start : start + _LONGEST_HEAD].partition("\n")[0]
        if len(line) == _LONGEST_HEAD or not _is_title(line):
            break
        title, start = line, start + len(line)
    return title, start


def require_only_titles(text: str) -> None:
    """Of the text above the line that names a file's format."""
    text = without_comments(text)
    if (start := last_title(text)[1]) < len(text):
        raise InputError(f"line {line_at(text, start)}: this is no title; a remark starts with #")


def _is_title(line: str) -> bool:
    """Words, labels, a size or a ruler: nothing that a damaged row or a program could be."""
    is_assignment = (opening := OPENING.match(line)) and "=" in opening[0]
    if is_assignment or sum(map(line.count, "([{")) > sum(map(line.count, ")]}")):
        return False
    cells = CELL.findall(re.sub(_SIZES[0], " size ", _ASIDE.sub(" ", line)))
    kinds = "".join("0" if _NUMBER.fullmatch(cell) else "a" for cell in cells)
    words = [cell for cell, kind in zip(cells, kinds, strict=True) if kind == "a"]
    is_digit_string = len(cells) == 1 and 2 * sum(map(line.count, "01")) > max(len(cells[0]), 4)
    if is_digit_string or "000" in kinds or (kinds[:1] == "0" and 2 * len(words) <= len(cells)):
        return False
    are_labels = len(set(words)) == len(cells) and all(word[0].isalpha() for word in words)
    has_word = any(re.search(r"[^\W\d_]{2}|=", word) for word in words)
    has_true_letter = any(
        re.search(r"[^\W\d_lIoO]", word) for word in words
    )  # l and O mimic digits
    return bool(_RULER.fullmatch(line)) or (has_true_letter and (are_labels or has_word))


def require_binary(head: str) -> None:
    is_called_binary = re.search(r"(?i)(?<!non-)(?<!non )\bbinary|GF\(2\)", head)
    if (field := _FIELD.search(head)) and not is_called_binary:
        raise InputError(
            f"line {line_at(head, field.start())}: it declares {field[0]}, and only binary codes "
            "are read. If the matrix is binary, say so on that line"
        )


def require_declared_size(head: str, shape: tuple[int, ...], lifting: int = 1) -> None:
    """Refuse a table that nothing else counts, if the head gives sizes and it has none of them."""
    declared = {
        tuple(sorted(map(int, m.groups()))): m for p in _SIZES for m in re.finditer(p, head)
    }
    short, long = sorted(shape)
    if declared.keys() & {(short, long), (short * lifting, long * lifting)}:
        return
    for (low, high), found in declared.items():
        is_of_a_block_or_base = low == high or low * long == high * short
        if {low, high} & {short, long} or not is_of_a_block_or_base:
            raise InputError(
                f"line {line_at(head, found.start())}: it says {found[1]} × {found[2]}, but the "
                f"file holds {shape[0]} × {shape[1]}"
            )
