"""The kinds of row and column that a design may mix, and what ties their shares together.

A row with L = 1 has a noise bit of its own, and never becomes certain: it is *unsure*. Rows with
L = 2 form an accumulator. Both encode in linear time, which heavier L would not. A mixture is a
vector of how many rows of each kind there are for a message bit, then the share of each column.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from mncodes.ensemble import Ensemble
from mncodes.ensemble.partly_sent import Column, Row, parts_of
from mncodes.ensemble.spelling import CodeSpec

_NEGLIGIBLE = 2e-4

_LEAST_ONES = 0.02
"""Of each kind of edge for a message bit, where the solver could not do without one."""

Mixture = NDArray[np.float64]


class Kinds:
    def __init__(
        self,
        rate: float,
        rows: Iterable[Row],
        columns: Iterable[Column],
        wish: Mapping[Row, float],
        least_starters: float = 0,
    ) -> None:
        """`wish` has the rows to begin with. Starters are rows with K = L = 1."""
        self.rate, self.rows, self.columns = rate, list(rows), list(columns)
        self._wish = wish
        no_columns = np.zeros(len(self.columns))
        self.row_count = np.append(np.ones(len(self.rows)), no_columns)
        edge_types = dict.fromkeys(p for kind in self.columns for p, n in kind.sockets.items() if n)
        in_rows, in_columns = (
            np.array(
                [[kind.sockets.get(edge_type, 0) for kind in kinds] for edge_type in edge_types]
            )
            for kinds in (self.rows, self.columns)
        )
        self.balances = np.vstack([1 - self.row_count, np.hstack([in_rows, -in_columns])])
        """With `totals`: the columns' shares add up, and both ends of each kind of edge agree."""
        self.totals = np.append(1.0, np.zeros(len(edge_types)))
        starters = np.append([row.K == row.L == 1 for row in self.rows], no_columns)
        self.minima = [(self.row_count, 1 / rate), (starters, least_starters)]
        """What a mixture must have enough of, and how much."""
        self.minima += [(np.append(ones, no_columns), _LEAST_ONES) for ones in in_rows]
        K, self._weights = in_rows.sum(axis=0), in_columns.sum(axis=0)
        self.scale = np.append(1 / rate / (1 + K), (1 + 1 / rate) / (1 + 1 / rate + self._weights))
        """A large share for each kind: heavy ones weigh more."""

    def first_guess(self) -> Mixture | None:
        """The feasible mixture nearest to the wish, if these weights allow any."""
        wish = np.zeros(self.scale.size)
        for row, count in self._wish.items():
            wish[self.rows.index(min(self.rows, key=lambda own: _distance(own, row)))] += count
        # Rows should be as wished, and columns as even as that allows.
        cost = np.append(np.full(len(self.rows), 1e3), (self._weights / self._weights.max()) ** 2)
        equal = np.vstack([self.balances, self.row_count])
        counted, least = map(np.array, zip(*self.minima[1:], strict=True))
        found = linprog(
            np.tile(cost, 2),
            np.hstack([-counted, counted]),
            counted @ wish - least,
            np.hstack([equal, -equal]),
            np.append(self.totals, wish.sum()) - equal @ wish,
            bounds=[(0, None)] * wish.size + [(0, share) for share in wish],
        )
        return wish + found.x[: wish.size] - found.x[wish.size :] if found.success else None

    def ensemble_of(self, mixture: Mixture) -> Ensemble:
        """For the solver alone, which does not mind shares that are slightly out of balance."""
        return Ensemble(*parts_of(*self._in_use(mixture)))

    def pruned(self, mixture: Mixture, N: int | None = None) -> Mixture:
        """In balance and at exactly the rate, without kinds too rare for a code of length N."""
        equal = np.vstack([self.balances, self.row_count])
        totals = np.append(self.totals, 1 / self.rate)
        for least in (1 / N if N else _NEGLIGIBLE * self.scale, _NEGLIGIBLE * self.scale):
            kept = np.where(mixture > least, mixture, 0)
            kept += kept * np.linalg.lstsq(equal * kept, totals - equal @ kept)[0]
            if kept.min() >= 0 and np.allclose(equal @ kept, totals):
                return kept
        return mixture

    def entry_of(self, mixture: Mixture, with_sent: bool) -> CodeSpec:
        """As a config writes it."""

        def listed(kinds: dict[Any, float], scale: float) -> list[dict[str, Any]]:
            return [
                {key: value for key, value in kind._asdict().items() if with_sent or key != "sent"}
                | {"share": round(count * scale, 8)}
                for kind, count in kinds.items()
            ]

        rows, columns = self._in_use(mixture)
        return {"irregular": {"rows": listed(rows, self.rate), "columns": listed(columns, 1)}}

    def _in_use(self, mixture: Mixture) -> tuple[dict[Row, float], dict[Column, float]]:
        of_rows, of_columns = np.split(mixture, [len(self.rows)])
        return (
            {row: float(n) for row, n in zip(self.rows, of_rows, strict=True) if n > 0},
            {kind: float(n) for kind, n in zip(self.columns, of_columns, strict=True) if n > 0},
        )


def _distance(row: Row, other: Row) -> tuple[bool, int, int]:
    not_sent = abs((row.K - row.sent) - (other.K - other.sent))
    return row.L != other.L, not_sent, abs(row.K - other.K)
