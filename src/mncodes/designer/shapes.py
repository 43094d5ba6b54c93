"""Three shapes of code, each with the kinds of row and column that it may mix, and a first guess.

They differ in how decoding starts: from a few rows, from all message bits, or from most of them.
In the last two, rows stay one below their limit, since a drawn code's rows take up the rounding.
A first guess gives the rows of each kind per message bit. `OWN_ROW` is the row that sends one
message bit as it is, and counts among that column's unsure ones. All other rows are *parity rows*.

The weights on offer and the first guesses were found by trial.
"""

import numpy as np

from mncodes.designer.mixture import Kinds
from mncodes.ensemble.partly_sent import OWN_ROW, Column, Row

_LEAST_DEGREE_ONE = 0.05
"""Rows with K = L = 1 per message bit. Only these tell anything in the first iteration. With a
fifth as many, a few frames in a thousand never start at N = 10⁴."""

_FEWEST_SURE = 3
"""With so many sure rows for each message bit, the true message is stable at any noise."""

_MOST_PUNCTURED = 3
"""The most ones that a row of a mostly sent code has in columns that are not sent."""


def raptor(rate: float, heaviest: int, least_degree_one: float = _LEAST_DEGREE_ONE) -> Kinds:
    """No bit is sent as it is. Many light unsure rows decode most, and heavy sure ones the rest.

    No row or column has more than `heaviest` ones in A. There are at least `least_degree_one` rows
    with K = L = 1 per message bit.
    """
    row_weights = sorted({1, 2, 3, *_log_spaced(3, heaviest, 9)})
    rows = [Row(K, L) for L in (1, 2) for K in row_weights]

    # Columns as their (sure, unsure) ones. One sure row more than needed keeps the error floor low.
    few = _FEWEST_SURE + 1
    few_sure = {(few, unsure) for unsure in (0, *_log_spaced(1, heaviest - few, 12))}
    many_sure = {
        (sure, unsure)
        for sure in _log_spaced(6, heaviest, 5)
        for unsure in (0, (heaviest - sure) // 3, heaviest - sure)
    }
    columns = [Column(sure + unsure, unsure) for sure, unsure in sorted(few_sure | many_sure)]

    # This guess decodes only at a rate of 0.3 or less, so the climb may have to raise the rate.
    sure_rows = 0.5
    unsure_rows = max(1 / rate, 1 / 0.3) - sure_rows
    guess = {
        Row(K=1, L=1): 0.08 * unsure_rows,
        Row(K=2, L=1): 0.52 * unsure_rows,
        Row(K=3, L=1): 0.4 * unsure_rows,
        Row(K=8, L=2): sure_rows,
    }
    return Kinds(rate, rows, columns, guess, least_degree_one)


def repeat_accumulate(
    rate: float, heaviest_column: int, heaviest_row: int, fewest_sure: int = _FEWEST_SURE
) -> Kinds:
    """Every bit is sent, and all other rows are sure. It suits the highest rates.

    The limits count ones in A. Each message bit lies in `fewest_sure` sure rows or more.
    """
    parity_rows = 1 / rate - 1  # per message bit
    # The K at which a message bit has one sure row more than it must.
    usual_K = min(round((fewest_sure + 1) / parity_rows), heaviest_row - 1)
    row_weights = _log_spaced(max(usual_K // 2, 1), min(3 * usual_K + 2, heaviest_row - 1), 12)
    rows = [OWN_ROW, *(Row(K, L=2, sent=K) for K in row_weights)]
    columns = [
        Column(weight=sure + 1, unsure=1, sent=True)
        for sure in _log_spaced(fewest_sure, heaviest_column - 1, 14)
    ]
    guess = {OWN_ROW: 1, Row(usual_K, L=2, sent=usual_K): parity_rows}
    return Kinds(rate, rows, columns, guess)


def mostly_sent(
    rate: float, heaviest_column: int, heaviest_row: int, lightest_column: int
) -> Kinds:
    """A few heavy columns are punctured (not sent), and no row has many. It suits short codes.

    The three limits count ones in A.
    """
    largest_K_by_L = {1: min(heaviest_column, heaviest_row - 1), 2: heaviest_row - 1}
    rows = [OWN_ROW] + [
        Row(K, L, sent=K - punctured)
        for L, largest_K in largest_K_by_L.items()
        for K in sorted({2, 3, 4, 5, 6, *_log_spaced(6, largest_K, 6)})
        for punctured in range(min(K, _MOST_PUNCTURED) + 1)
    ]
    columns = []
    for sent in (True, False):
        fewest_unsure = 1 if sent else 0  # a sent column has its own row
        for sure in sorted({_FEWEST_SURE, _FEWEST_SURE + 1, 6, max(heaviest_column // 2, 6)}):
            many_unsure = _log_spaced(5, max(heaviest_column - sure, 5), 6)
            for unsure in sorted({*range(fewest_unsure, 6), *many_unsure}):
                if lightest_column <= sure + unsure <= heaviest_column:
                    columns.append(Column(sure + unsure, unsure, sent))
    return Kinds(rate, rows, columns, _mostly_sent_guess(rate))


def _mostly_sent_guess(rate: float) -> dict[Row, float]:
    """The rows per message bit of a code that sends about nine of its message bits in ten."""
    punctured = min(0.12, (1 / rate - 1) / 2)
    parity_rows = 1 / rate - 1 + punctured
    sure_rows = min(0.45, 0.8 * parity_rows)
    unsure_rows = parity_rows - sure_rows
    K = round(3.5 / sure_rows)  # a message bit then lies in 3.5 sure rows, on average
    return {
        OWN_ROW: 1 - punctured,
        Row(K, L=2, sent=K - 1): sure_rows,
        Row(K=4, L=1, sent=3): unsure_rows / 2,
        Row(K=4, L=1, sent=2): unsure_rows / 2,
    }


def _log_spaced(low: int, high: int, count: int) -> list[int]:
    """Up to `count` whole numbers from `low` to `high`, in about equal ratios."""
    return sorted({round(weight) for weight in np.geomspace(low, high, count)})
