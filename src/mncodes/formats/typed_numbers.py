"""Numbers as people type them, in a config or on the command line."""

import math
import re
from decimal import Decimal

from mncodes.basics.errors import InputError, shown


def parse_number(text: str) -> float | None:
    """None unless the text is a finite number, or a fraction such as 1/3."""
    top, slash, bottom = text.partition("/")
    try:
        number = float(top) / int(bottom) if slash else float(text)
    except (ValueError, ArithmeticError):
        return None
    return number if math.isfinite(number) else None


def parse_whole_number(text: str) -> int | None:
    """Takes 1e4 and 10_000, but not 10.000, which may mean ten or ten thousand."""
    if parse_number(text) is None or re.fullmatch(r"\d{1,3}\.\d{3}", text):
        return None
    # Through a float, the seed 1e23 would become 99999999999999991611392.
    top, _, bottom = text.partition("/")
    try:
        exact, divisor = Decimal(top), int(bottom or 1)
    except ArithmeticError:  # an exponent of twenty digits
        return None
    whole = int(exact) // divisor
    return whole if whole * divisor == exact else None


def parse_columns(text: str) -> list[range]:
    """From `0:128,200`, where a range excludes its end."""
    spans = []
    for part in filter(None, re.split(r"[,\s]+", text.strip("[] "))):
        found = re.fullmatch(r"(\d{1,12})(?::(\d{1,12}))?", part)
        span = found and range(int(found[1]), int(found[2] or int(found[1]) + 1))
        if not span:
            raise InputError(
                f"{shown(part)} is no column or range of columns; write, say, 0:128,200"
            )
        spans.append(span)
    return spans
