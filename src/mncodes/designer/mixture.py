"""The kinds of row and column that a design may mix, and what ties their shares together.

A row with L = 1 has a noise bit of its own, and never becomes certain: it is *unsure*. Rows with
L = 2 form an accumulator. Both encode in linear time, which heavier L would not. A mixture is a
vector of how many rows of each kind there are per message bit, then the share of each column.

Each one in A has an *edge type*, which says whether its row is sure and its column sent. A row's or
column's `sockets` count its ones by edge type. A mixture is *in balance* if the columns' shares add
up to 1, and its rows hold as many ones of each edge type as its columns.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from mncodes.ensemble import Ensemble
from mncodes.ensemble.partly_sent import Column, Row, parts_of
from mncodes.ensemble.spelling import CodeSpec

# The sizes of these were found by trial.
_NEGLIGIBLE = 2e-4
"""A kind with less than this part of its typical share is dropped from a finished design."""
_LEAST_ONES = 0.02
"""The ones per message bit that each edge type keeps, as the solver cannot do without one."""
_COST_OF_A_ROW = 1e3
"""The cost of departing from the guessed rows. It is far above a column's, which is at most 1."""

Mixture = NDArray[np.float64]


class Minimum(NamedTuple):
    """The demand that weights·mixture ≥ least."""

    weights: NDArray
    least: float


class Kinds:
    """The `rows` and `columns` that a design of this `rate` may mix, and the linear rules for it.

    `guessed_rows` has the rows per message bit to begin with. A mixture must have at least
    `least_degree_one` rows with K = L = 1 per message bit, from which decoding starts.
    """

    def __init__(
        self,
        rate: float,
        rows: Iterable[Row],
        columns: Iterable[Column],
        guessed_rows: Mapping[Row, float],
        least_degree_one: float = 0,
    ) -> None:
        self.rate, self.rows, self.columns = rate, list(rows), list(columns)
        self._guessed_rows = guessed_rows
        no_columns = np.zeros(len(self.columns))
        self.row_count = np.append(np.ones(len(self.rows)), no_columns)
        """row_count·mixture is the number of rows per message bit, which is 1 over the rate."""

        edge_types = _edge_types_of(self.columns)
        in_rows, in_columns = _ones(self.rows, edge_types), _ones(self.columns, edge_types)
        is_column = 1 - self.row_count
        self.balances = np.vstack([is_column, np.hstack([in_rows, -in_columns])])
        self.totals = np.append(1.0, np.zeros(len(edge_types)))
        """A mixture is in balance if balances·mixture = totals."""

        is_degree_one = np.append([row.K == row.L == 1 for row in self.rows], no_columns)
        self._minima_for_decoding = [
            Minimum(is_degree_one, least_degree_one),
            *(Minimum(np.append(ones, no_columns), _LEAST_ONES) for ones in in_rows),
        ]
        self.minima = [Minimum(self.row_count, 1 / rate), *self._minima_for_decoding]
        """What a mixture must have enough of. The first keeps its rate from exceeding `rate`."""

        K, self._column_weights = in_rows.sum(axis=0), in_columns.sum(axis=0)
        row_scale = 1 / rate / (1 + K)
        column_scale = (1 + 1 / rate) / (1 + 1 / rate + self._column_weights)
        self.scale = np.append(row_scale, column_scale)
        """A typical size for each entry of a mixture: smaller for a kind with more ones."""

    def first_guess(self) -> Mixture | None:
        """The mixture in balance that is nearest to the guessed rows; None if there is none.

        It is guess + added − removed, where a linear program minimises cost·(added + removed).
        It has as many rows as the guess, so its rate may lie below the one asked for.
        """
        guess = np.zeros(self.scale.size)
        for guessed, count in self._guessed_rows.items():
            nearest = min(self.rows, key=lambda row: _distance(row, guessed))
            guess[self.rows.index(nearest)] += count
        # The guess has no columns. A cost that grows as the square makes their weights even.
        column_cost = (self._column_weights / self._column_weights.max()) ** 2
        cost = np.append(np.full(len(self.rows), _COST_OF_A_ROW), column_cost)
        equations, totals = self._balance_with(rows_per_message_bit=guess.sum())
        weights = np.array([minimum.weights for minimum in self._minima_for_decoding])
        least = np.array([minimum.least for minimum in self._minima_for_decoding])
        solution = linprog(
            np.tile(cost, 2),
            A_ub=np.hstack([-weights, weights]),
            b_ub=weights @ guess - least,
            A_eq=np.hstack([equations, -equations]),
            b_eq=totals - equations @ guess,
            bounds=[(0, None)] * guess.size + [(0, share) for share in guess],
        )
        if not solution.success:
            return None
        added, removed = np.split(solution.x, 2)
        return guess + added - removed

    def ensemble_of(self, mixture: Mixture) -> Ensemble:
        """The mixture as an ensemble, unchecked: the solver does not mind a slight imbalance."""
        rows, columns = self._in_use(mixture)
        return Ensemble(*parts_of(rows, columns))

    def pruned(self, mixture: Mixture, N: int | None = None) -> Mixture:
        """The mixture without its rarest kinds, in balance and at exactly the rate.

        With N, it drops the kinds of which a code of that length would not have one. Without N, or
        if the rest cannot be balanced, it drops the negligible ones. Failing that, it drops none.
        """
        equations, totals = self._balance_with(rows_per_message_bit=1 / self.rate)
        negligible = _NEGLIGIBLE * self.scale
        cutoffs: list[float | NDArray] = [1 / N, negligible] if N else [negligible]
        for cutoff in cutoffs:
            kept = np.where(mixture > cutoff, mixture, 0)
            # The smallest relative changes that restore the equations, so that zeros stay zero.
            relative_change = np.linalg.lstsq(equations * kept, totals - equations @ kept)[0]
            kept += kept * relative_change
            if kept.min() >= 0 and np.allclose(equations @ kept, totals):
                return kept
        return mixture

    def entry_of(self, mixture: Mixture, with_sent: bool) -> CodeSpec:
        """The mixture as a config spells an `irregular` ensemble, with or without the key `sent`.

        There the rows' shares add up to 1, so their numbers per message bit are times the rate.
        """

        def spelled(kind: Row | Column, share: float) -> dict[str, Any]:
            fields = kind._asdict()
            if not with_sent:
                del fields["sent"]
            return fields | {"share": round(share, 8)}

        rows, columns = self._in_use(mixture)
        return {
            "irregular": {
                "rows": [spelled(row, count * self.rate) for row, count in rows.items()],
                "columns": [spelled(column, share) for column, share in columns.items()],
            }
        }

    def _balance_with(self, rows_per_message_bit: float) -> tuple[NDArray, NDArray]:
        """M and b, where M·mixture = b says that a mixture is in balance and has so many rows."""
        equations = np.vstack([self.balances, self.row_count])
        return equations, np.append(self.totals, rows_per_message_bit)

    def _in_use(self, mixture: Mixture) -> tuple[dict[Row, float], dict[Column, float]]:
        """The kinds of row, and of column, that the mixture has, each with its entry."""
        of_rows, of_columns = np.split(mixture, [len(self.rows)])
        return (
            {row: float(n) for row, n in zip(self.rows, of_rows, strict=True) if n > 0},
            {kind: float(n) for kind, n in zip(self.columns, of_columns, strict=True) if n > 0},
        )


def _edge_types_of(columns: Sequence[Column]) -> list[str]:
    """The edge types of which some column has a one, in the order of their first appearance."""
    used = [edge_type for column in columns for edge_type, ones in column.sockets.items() if ones]
    return list(dict.fromkeys(used))


def _ones(kinds: Sequence[Row | Column], edge_types: Sequence[str]) -> NDArray:
    """A table whose entry [e, k] is the number of ones of edge type e in kind k."""
    return np.array(
        [[kind.sockets.get(edge_type, 0) for kind in kinds] for edge_type in edge_types]
    )


def _distance(row: Row, other: Row) -> tuple[bool, int, int]:
    """A sort key for how unlike two rows are: in L, then in their ones not sent, then in K."""
    not_sent = abs((row.K - row.sent) - (other.K - other.sent))
    return row.L != other.L, not_sent, abs(row.K - other.K)
