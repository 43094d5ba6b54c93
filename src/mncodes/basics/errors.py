"""The error for bad input, and the checks that several modules share."""

import math
import reprlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from numbers import Integral, Real
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Value = TypeVar("Value")

_LONGEST_LINE = 800


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message names the cause.

    >>> try:
    ...     mn.BinarySymmetric(0.7)
    ... except mn.InputError as error:
    ...     print(error)
    the flip rate must be a number from 0 to 0.5, not 0.7
    """

    def __init__(self, message: object = "") -> None:
        super().__init__("\n".join(map(_cut_short, str(message).split("\n"))))


def _cut_short(line: str) -> str:
    """A long line echoes a long input, between the place and the cause."""
    end = _LONGEST_LINE // 4
    return line if len(line) <= _LONGEST_LINE else f"{line[:end]} … {line[-end:]}"


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel, self.maxlist, self.maxstring, self.maxother = 2, 10, 80, 80

    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print thousands of digits.
        return repr(x) if abs(x) < 10**30 else f"about {'-' * (x < 0)}1e{math.log10(abs(x)):.0f}"


def shown(value: object) -> str:
    """A user's value for a message: its `repr`, cut short if it is long."""
    return _Brief().repr(value)


def shown_limit(limit: float) -> str:
    """Such as 10,000 or 1e+18."""
    return f"{limit:,}" if limit < 10**12 else f"{limit:g}"


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Put the name of a key or a file before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def require_integer(name: str, value: object, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {shown_limit(most)}, not {shown(number)}")
    return number


def require_not_negative(name: str, value: object) -> float:
    """A real number from 0 up to and including infinity. NaN is refused."""
    if isinstance(value, bool) or not (isinstance(value, Real) and value >= 0):  # type: ignore[operator]
        raise InputError(f"{name} must be a number of 0 or more, not {shown(value)}")
    return math.inf if isinstance(value, int) and value > sys.float_info.max else float(value)


def require_instance(name: str, value: Value, kind: type, example: str) -> Value:
    if not isinstance(value, kind):
        raise InputError(f"{name} must come from, say, {example}; got {type(value).__name__}")
    return value


def require_unmasked(name: str, values: object) -> None:
    """Refuse masked entries, since numpy would take what lies beneath the mask."""
    if type(values) is np.ndarray:
        return
    rows = values if isinstance(values, list | tuple) else [values]
    if any(np.ma.is_masked(row) for row in rows if isinstance(row, np.ndarray)):
        raise InputError(
            f"{name} has masked entries; say what they stand for with .filled(). An LLR of 0 is "
            "that of a bit about which nothing is known"
        )


def require_numbers(name: str, values: ArrayLike, length: int | None = None) -> NDArray:
    """Real numbers, in one frame or a batch of frames of the given length."""
    require_unmasked(name, values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} has rows of unequal length") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    if array.ndim not in (1, 2) or length not in (None, array.shape[-1]):
        size = "bits" if length is None else length
        raise InputError(f"{name} must have shape ({size},) or (frames, {size}), not {array.shape}")
    return array


def require_columns(name: str, columns: Iterable[int], count: int) -> NDArray[np.int64]:
    """Some but not all of `count` columns, each once and in order."""
    if isinstance(columns, str) or not isinstance(columns, Iterable):
        raise InputError(
            f"{name} must list columns, such as [4] or range(128), not {shown(columns)}"
        )
    try:
        listed = np.asarray(list(islice(columns, 2 * count + 1)))
    except ValueError:
        raise InputError(f"{name} must list the numbers of columns, not lists of them") from None
    if listed.size and (listed.ndim != 1 or listed.dtype.kind not in "iu"):
        raise InputError(f"{name} must list the numbers of columns, not values of {listed.dtype}")
    if (wrong := listed[(listed < 0) | (listed >= count)]).size:
        raise InputError(f"{name} names column {wrong[0]}, but they count from 0 to {count - 1}")
    distinct = np.unique(listed).astype(np.int64)
    if distinct.size < listed.size:
        raise InputError(f"{name} names a column twice; give numbers of columns, not a mask")
    if distinct.size == count:
        raise InputError(f"{name} leaves no bit to send")
    return distinct


def require_bits(name: str, values: ArrayLike, length: int | None = None) -> NDArray[np.uint8]:
    array = require_numbers(name, values, length)
    if array.dtype.itemsize == 1 and array.dtype.kind in "iu":
        array = array.view(np.uint8)  # no copy, and one pass: −1 reads as 255
        are_bits = array.max(initial=0) <= 1
    else:
        are_bits = ((array == 0) | (array == 1)).all()
    if not are_bits:
        raise InputError(f"{name} must hold only 0 and 1")
    return array.astype(np.uint8, copy=False)


def require_llr(name: str, values: ArrayLike, length: int) -> NDArray:
    array = require_numbers(name, values, length)
    # The maximum is NaN if any entry is, and needs no temporary array.
    if array.size and math.isnan(array.max()):
        raise InputError(f"{name} holds NaN; use 0 for a bit about which nothing is known")
    return array


def llr_notes(name: str, llr: NDArray, of_codeword: bool) -> list[str]:
    """A note if `llr` seems to hold bits, or numbers whose minus signs have wrapped around.

    The LLRs `of_codeword` need signs to say anything. Beside a syndrome, 0 and 1 are fair priors.
    """
    if llr.dtype.kind in "bu":
        fault = f"has the type {llr.dtype}, which cannot be negative"
    elif of_codeword and _looks_like_bits(llr):
        fault = "holds only 0 and 1, as bits do"
    else:
        return []
    return [
        f"{name} {fault}, so no bit reads as 1. An LLR is ln P(0)/P(1): for bits that flip at the "
        "rate p, give (1 - 2.0 * bits) * log((1 - p) / p)"
    ]


def _looks_like_bits(array: NDArray) -> bool:
    """Whether it holds both 0 and 1, and nothing else."""
    # The first entry clears nearly all true LLRs, without a pass over the rest.
    if not array.size or array.item(0) not in (0, 1):
        return False
    ones, not_zeros = int(np.count_nonzero(array == 1)), int(np.count_nonzero(array))
    return 0 < ones < array.size and ones == not_zeros
