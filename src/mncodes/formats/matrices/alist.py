"""MacKay's alist format.

    n m                      sizes
    max_n max_m              largest weights
    n weights, m weights
    n lists, m lists         of partners, counted from 1 and perhaps padded with zeros, or from 0

Most writers put the bits first and some the checks; the file does not say which.
"""

import re
from typing import NoReturn

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import from_entries, require_size

COMMENT = re.compile(r"(#|%|//).*")
_NOT_A_COUNT = re.compile(r"(?<!\S)(?![0-9]{1,10}(?!\S))\S+")


def format_alist(matrix: scipy.sparse.csr_array) -> str:
    """Columns first, padded with zeros."""
    halves = [matrix.T.tocsr(), matrix]
    weights = [np.diff(half.indptr) for half in halves]
    cells = sum(weight.size * int(weight.max(initial=1)) for weight in weights)
    require_memory(60 * cells + 150 * sum(matrix.shape), "writing this matrix as an alist")
    lines = [matrix.shape[::-1], [weight.max(initial=0) for weight in weights], *weights]
    for half, weight in zip(halves, weights, strict=True):
        padded = np.zeros((weight.size, weight.max(initial=1)), np.int64)
        padded[np.arange(padded.shape[1]) < weight[:, None]] = half.indices + 1
        lines += padded.tolist()
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def parse_alist(text: str) -> scipy.sparse.csr_array:
    """The matrix whose columns are the file's first half."""
    numbers = _Numbers(text)
    columns, rows = numbers.take(2, "the two sizes").tolist()
    try:
        require_size(rows, columns)
    except InputError as error:
        numbers.refuse(0, str(error))
    if columns == 0:
        numbers.refuse(0, "the first size must be at least 1")
    largest = numbers.take(2, "the two largest weights")
    weights = numbers.take(columns + rows, f"the {columns} + {rows} weights")
    limits = np.repeat(largest, [columns, rows])
    for index in np.flatnonzero(weights > limits)[:1]:
        numbers.refuse(
            4 + index, f"weight {weights[index]} exceeds the stated largest, {limits[index]}"
        )
    ones, other = weights[:columns].sum(), weights[columns:].sum()
    if ones != other:
        numbers.refuse(
            4 + columns, f"the first weights add up to {ones}, but the second to {other}"
        )

    first_index = 0 if numbers.counts_from_zero(2 * ones, [rows, columns]) else 1
    places = numbers.lists(weights, first_index)
    owners = np.repeat(np.concatenate([np.arange(columns), np.arange(rows)]), weights)
    partners = numbers.values[places] - first_index
    bounds = np.repeat([rows, columns], ones)
    for index in np.flatnonzero(partners >= bounds)[:1]:
        numbers.refuse(
            places[index], f"index {partners[index] + first_index} exceeds the size {bounds[index]}"
        )

    first, second = slice(None, ones), slice(ones, None)
    keys = [owners[first] * rows + partners[first], partners[second] * rows + owners[second]]
    for offset, own in zip((0, ones), keys, strict=True):
        order = np.argsort(own, kind="stable")
        for index in offset + order[1:][np.diff(own[order]) == 0][:1]:
            numbers.refuse(places[index], f"index {partners[index] + first_index} is listed twice")
    for index in np.flatnonzero(~np.isin(keys[0], keys[1]))[:1]:
        owner, partner = owners[index] + first_index, partners[index] + first_index
        numbers.refuse(
            places[index],
            f"the two halves disagree: list {owner} names {partner}, "
            f"but list {partner} of the second half does not name {owner}",
        )
    return from_entries(partners[first], owners[first], (rows, columns))


class _Numbers:
    """Every number of a file, and its line."""

    def __init__(self, text: str) -> None:
        text = COMMENT.sub("", text)
        if stray := _NOT_A_COUNT.search(text):
            line = text.count("\n", 0, stray.start()) + 1
            raise InputError(f"line {line}: expected a count or an index, not {stray[0][:20]!r}")
        counts = [len(line.split()) for line in text.split("\n")]
        self.lines = np.repeat(np.arange(1, len(counts) + 1), counts)
        self.values = np.fromiter(map(int, text.split()), np.int64, self.lines.size)
        self._taken = 0

    def refuse(self, place: int, cause: str) -> NoReturn:
        line = self.lines[min(place, self.lines.size - 1)] if self.lines.size else 1
        raise InputError(f"line {line}: {cause}")

    def take(self, count: int, what: str) -> NDArray[np.int64]:
        self._taken += count
        if self._taken > self.values.size:
            self.refuse(self._taken, f"the file ends before {what} are complete")
        return self.values[self._taken - count : self._taken]

    def counts_from_zero(self, indices: int, sizes: list[int]) -> bool:
        """Then there is no padding, there are zeros, and the largest index is below the size."""
        rest = self.values[self._taken :]
        if rest.size != indices or rest.all():
            return False
        return all(half.max() < size for half, size in zip(np.split(rest, 2), sizes, strict=True))

    def lists(self, weights: NDArray, first_index: int) -> NDArray[np.int64]:
        """The places of all remaining indices, if they fill lists of these lengths."""
        places = self._taken + np.flatnonzero(self.values[self._taken :] >= first_index)
        _, starts, found = np.unique(self.lines[places], return_index=True, return_counts=True)
        expected = weights[weights > 0]
        # Lists may be wrapped over lines; lines matter where they are one to a list, or to explain.
        if places.size != expected.sum() or found.size == expected.size:
            both = min(found.size, expected.size)
            for index in np.flatnonzero(found[:both] != expected[:both])[:1]:
                cause = (
                    f"{found[index]} indices from 1 up, but the list's weight is {expected[index]}"
                )
                self.refuse(places[starts[index]], cause)
            if found.size > both:
                self.refuse(places[starts[both]], "numbers follow the last list")
            if expected.size > both:
                self.refuse(
                    self.values.size, f"the file ends after {both} of {expected.size} lists"
                )
        return places
