"""The solutions that the searches of one call have seen, so that its notes need not solve again.

More noise never helps a start. So a run that decodes answers for all lower noise levels, and one
that comes to rest short of that for all higher ones.
"""

from mncodes.basics.scoring import Score
from mncodes.transitions.search import Probe


class Seen(list[Probe]):
    def decodes(self, p: float, informed: bool) -> bool | None:
        """Whether the informed or else the blind start decodes at p. None if no run tells."""
        if any(run.p >= p and run.solution.ferromagnetic for run in self._from(informed)):
            return True
        return False if self.stuck_below(p, informed) else None

    def stuck_below(self, p: float, informed: bool) -> list[Score]:
        """Where that start came to rest without decoding, at no more noise than p."""
        scores = (run.solution for run in self._from(informed) if run.p <= p)
        return [score for score in scores if score.converged and not score.ferromagnetic]

    def both_starts(self, low: float, high: float) -> tuple[Score, Score] | None:
        """What the blind and the informed start reached at one noise level in (low, high]."""
        informed = {run.p: run.solution for run in self._from(informed=True)}
        pairs = [
            run for run in self._from(informed=False) if low < run.p <= high and run.p in informed
        ]
        return (pairs[-1].solution, informed[pairs[-1].p]) if pairs else None

    def _from(self, informed: bool) -> list[Probe]:
        return [run for run in self if run.informed == informed and not run.is_intermediate]
