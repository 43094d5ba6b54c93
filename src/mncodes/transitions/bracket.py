"""Checking a transition, however it was guessed, against what the solver sees on both sides."""

from collections.abc import Callable

from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import Verdict, bisect, seen_between

_WIDENING = 4
"""The factor by which a margin grows while the cap on iterations leaves its ends undecided."""


class Bracket:
    """A `guess` at a transition, and the `verdicts` so far, by noise level.

    `judge` solves at one more level. The ferromagnet cannot win beyond the `ceiling`.
    """

    def __init__(
        self,
        guess: Estimate,
        verdicts: dict[float, Verdict],
        judge: Callable[[float], Verdict],
        ceiling: float,
        resolution: float,
    ) -> None:
        self.guess, self.verdicts = guess, verdicts
        self._judge, self._ceiling, self._resolution = judge, ceiling, resolution

    def checked(self, margin: float) -> Estimate:
        """The guess, with the distance to a win below it and a loss above it as its error.

        Those are sought within `margin`, and further out only if the cap on iterations hides them.
        A guess that they refute is replaced by bisection. Updates `guess` and `verdicts`.
        """
        p, step = self.guess.p, margin
        if p is None:
            return self.guess
        while True:
            # The loss first, since a solver may save time by going on from where that got stuck.
            self._wins(p + step)
            self._wins(p - step)
            won, lost = seen_between(self.verdicts, self._ceiling)
            if not won <= p <= lost:
                p, step = bisect(self._wins, lost, self._resolution, low=won), margin
            elif p - step <= won and lost <= p + step:
                capped = self.guess.capped or step > margin
                self.guess = Estimate(p, max(p - won, lost - p), capped)
                return self.guess
            else:
                step *= _WIDENING

    def _wins(self, p: float) -> bool:
        """Whether the ferromagnet is seen to win at p. Solves only if the verdicts do not tell."""
        won, lost = seen_between(self.verdicts, self._ceiling)
        if not won < p < lost:
            return p <= won
        undecided = [level for level in self.verdicts if won < level < lost]
        # Between two levels that hit the cap, a third would too.
        if undecided and min(undecided) <= p <= max(undecided):
            return False
        self.verdicts[p] = self._judge(p)
        return self.verdicts[p] == "wins"
