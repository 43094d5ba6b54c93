"""The titles and comments of a text, and what they declare about the matrix below them."""

import re

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.brackets import OPENING
from mncodes.formats.matrices.cells import SEPARATORS

CELL = re.compile(rf"[^{SEPARATORS}\[\]{{}}]+")

_MOST_TITLES, _LONGEST_HEAD = 1000, 300_000
_NO_COMMENT = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|if 0)|%\{\n")
_FILLED = re.compile(rf"[^{SEPARATORS}\n]")
_NUMBER = re.compile(r"(?i)[-+]?[\d.]+(e[-+]?\d+)?|-|true|false|nan?|inf|null|none")
_RULER = re.compile(r"[\s|]*+[-=_*~+:]{3}[-=_*~+:\s,;|]*")
_ASIDE = re.compile(r"[\[(]\d+(, ?\d+){0,2}[\])]")
"""Such as the citation [1], or a code's (7, 4)."""
_UNLIKE_A_DIGIT = re.compile(r"[^\W\d_lIoO]")
_DIGIT_STRING = re.compile(r"^\W*\w?[01]+\w?[01]+\w?\W*$|=\W*[01]{3,}\W*$")
"""A row such as 1x0110, or H = 110100."""

_N, _SIDE = r"(?<!\d)([1-9]\d{0,11})", "(?:rows|checks|columns|cols|bits)"
_PRODUCT = rf"{_N}[ -]?(?:[x×X]|by)[ -]?{_N}"
_MENTIONED_SIZE = re.compile(rf"(?<![\w.]){_PRODUCT}\b")
"""It may be that of a part, such as a block or a base."""
# 6×12 Matrix, H[6][12], Matrix(GF(2), 6, 12, shape (6, 12), 6 rows and 12 columns, rows=6 cols=12
_DECLARED_SIZES = (
    rf"(?im)^\W{{0,9}}(?:(?:H|matrix)\W{{1,4}}(?:is )?)?{_PRODUCT}"
    r"(?:\W*+$| (?:parity.check )?\w*matrix)",
    rf"\[{_N}\]\[{_N}\]",
    rf"(?i)(?:matrix ?\((?:GF\(2\), ?)?|(?:shape|size)[ =:]{{0,3}}\(){_N}, ?{_N}",
    rf"(?i){_N} {_SIDE}(?:,| and| x) {_N} {_SIDE}",
    rf"(?i){_SIDE} ?[=:] ?{_N}\W{{1,9}}{_SIDE} ?[=:] ?{_N}",
)
_FIELD = re.compile(r"(?i)\b(GF ?\(|field of size )(?!2\b(?![\^*]))\d[\d^*]{0,9}\)?")


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def first_lines(text: str, count: int) -> str:
    return "".join(f"{line}\n" for line in text[:_LONGEST_HEAD].split("\n", count)[:count])


def with_plain_signs(text: str) -> str:
    """Without typographers' spaces and minus signs, and the mark that ends an old DOS file."""
    for sign, plain in zip("\xa0\u2009\u202f\u2003\u3000\x1a\u2212\u2013", "      --", strict=True):
        text = text.replace(sign, plain)
    return text


def without_comments(text: str) -> str:
    if ("#" in text or "%" in text) and (found := _NO_COMMENT.search(text)):
        cause = f"{found[0].strip()} is no remark, but a cell's error or a switch in a program"
        raise InputError(f"line {line_at(text, found.start())}: {cause}")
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
    opening = OPENING.match(line)
    if opening and (opening["calls"] or "=" in opening[0] or re.search(r"\], ?\[", line)):
        return False
    if line.rstrip().endswith("(") or sum(map(line.count, "[{")) > sum(map(line.count, "]}")):
        return False
    if _RULER.fullmatch(line) or _MENTIONED_SIZE.fullmatch(line.strip(SEPARATORS)):
        return True
    cells = CELL.findall(_MENTIONED_SIZE.sub(" ", _ASIDE.sub(" ", line)))
    kinds = "".join("0" if _NUMBER.fullmatch(cell) else "a" for cell in cells)
    words = [cell for cell, kind in zip(cells, kinds, strict=True) if kind == "a"]
    # Three numbers in a run, or a start like a row's with few words after it.
    is_like_a_row = "000" in kinds or (kinds[:1] == "0" and 2 * len(words) <= len(cells))
    if is_like_a_row or _DIGIT_STRING.search(line[:999]):
        return False
    are_labels = len(set(words)) == len(cells) and all(word[0].isalpha() for word in words)
    has_word = any(re.search(r"[^\W\d_]{2}|=", word) for word in words)
    return bool(_UNLIKE_A_DIGIT.search("".join(words))) and (are_labels or has_word)


def require_binary(head: str) -> None:
    is_called_binary = re.search(r"(?i)(?<!non-)(?<!non )\bbinary|GF\(2\)", head)
    if (field := _FIELD.search(head)) and not is_called_binary:
        raise InputError(
            f"line {line_at(head, field.start())}: it declares {field[0]}, and only binary codes "
            "are read. If the matrix is binary, say so on that line"
        )


def size_doubt(head: str, shape: tuple[int, int], lifting: int) -> str | None:
    """Refuses a matrix that lacks the size which the head declares. A mere mention is a doubt."""
    declared = [found for pattern in _DECLARED_SIZES for found in re.finditer(pattern, head)]
    sizes = {
        tuple(sorted(map(int, f.groups()))): f for f in declared or _MENTIONED_SIZE.finditer(head)
    }
    if lifting > 1:
        sizes.pop((lifting, lifting), None)
    short, long = sorted(shape)
    if sizes.keys() & {(short, long), (short // lifting, long // lifting)}:
        return None
    for (low, high), found in sizes.items():
        is_of_a_block_or_base = low == high or low * long == high * short
        if declared or not is_of_a_block_or_base:
            said = f"line {line_at(head, found.start(1))}: it says {found[1]} × {found[2]}"
            cause = f"{said}, but the file holds {shape[0] // lifting} × {shape[1] // lifting}"
            if declared:
                raise InputError(cause)
            return cause
    return None
