"""One code and one transmission, decoded at any noise level and scored against the truth."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import Solution, is_decoded, overlap_of
from mncodes.channels import Channel
from mncodes.codes.code import Code
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import Observation, Transmission, draw_transmission, observe
from mncodes.ensemble import Ensemble
from mncodes.tap.decoder import Decoder, FixedPoint
from mncodes.tap.receiver import nudge, opposite_hint


class Trial:
    def __init__(
        self,
        code: Code,
        sent: Transmission,
        bias: float,
        rng: np.random.Generator,
        patience: int = 200,
        schedule: str = "flooding",
    ) -> None:
        self.code, self.sent, self.bias = code, sent, bias
        self.decoder = Decoder(code.graph, schedule, threads=1)
        self.N = code.graph.shape[1] - code.graph.shape[0]
        self._patience = patience
        self._nudge = nudge(code.graph.shape[1], rng)
        self._nudge[code.anatomy.never_guessed] = 0
        self._chance = rng.random(code.graph.shape[1], np.float32)
        anatomy = code.anatomy
        # TAP does not use the reserved bit, and so is scored on it like on those after it.
        self._scored = slice(anatomy.scored[-1] + 1)
        # An MN code's whole mirror shows as m = −1, as in the paper. Other twins count as right.
        self._twins = anatomy.mirrors_of("partial") + anatomy.mirrors_of("whole") * (not code.is_mn)

    @classmethod
    def draw(
        cls, ensemble: Ensemble, N: int, rng: np.random.Generator, schedule: str = "flooding"
    ) -> "Trial":
        """A fresh code, with a message and noise of fixed weight."""
        code = draw_code(ensemble, N, rng)
        sent = draw_transmission(code, ensemble.bias, True, rng)
        return cls(code, sent, ensemble.bias, rng, schedule=schedule)

    def observe(self, channel: Channel) -> Observation:
        return observe(self.code, self.sent.through(channel), self.bias)

    def solve(self, channel: Channel, known: float, max_iterations: int = 2000) -> Solution:
        """Run TAP to rest. The start reveals a fraction `known` of the true bits: at 0, none."""
        observed = self.observe(channel)
        start = observed.prior + self._nudge
        if known > 0:
            truth = self.true_spins(observed.received) * np.inf
            return self.solve_from(
                observed, np.where(self._chance < known, truth, start), max_iterations
            )
        result = self._relax(observed, start, max_iterations)
        for mirror in self.code.anatomy.mirrors_of("near"):
            hint = opposite_hint(self.decoder, start, observed.syndrome, mirror, max_iterations)
            again = self._relax(observed, start + hint, max_iterations)
            result = min(result, again, key=lambda point: point.free_energy)
        return self._score(observed, result)

    def solve_from(
        self, observed: Observation, start: NDArray, max_iterations: int = 2000
    ) -> Solution:
        return self._score(observed, self._relax(observed, start, max_iterations))

    def _relax(self, observed: Observation, start: NDArray, max_iterations: int) -> FixedPoint:
        return self.decoder.relax(
            observed.prior, observed.syndrome, max_iterations, start=start, patience=self._patience
        )

    def _score(self, observed: Observation, result: FixedPoint) -> Solution:
        overlap = overlap_of(self.aligned(observed, result.llr))
        decoded = is_decoded(overlap, overlap_of(self.aligned(observed, observed.prior)))
        free_energy = result.free_energy / self.N
        return Solution(overlap, free_energy, decoded, result.iterations, result.ending != "cap")

    def trajectory(self, channel: Channel) -> Iterator[NDArray[np.float32]]:
        """`aligned` beliefs after each iteration from a blind start."""
        observed = self.observe(channel)
        start = observed.prior + self._nudge
        for llr in self.decoder.trajectory(observed.prior, observed.syndrome, start=start):
            yield self.aligned(observed, llr)

    def aligned(self, observed: Observation, llr: NDArray) -> NDArray[np.float32]:
        """The scored bits' LLRs, signed so that a right one is positive."""
        aligned = llr * self.true_spins(observed.received)
        for twin in self._twins:
            aligned[twin] *= -1 if np.sign(aligned[twin]).sum() < 0 else 1
        return aligned[self._scored]

    def true_spins(self, received: NDArray[np.uint8]) -> NDArray[np.float32]:
        """(ξ, ζ) as ±1."""
        bits = np.concatenate(
            [self.code.hidden_bits(self.sent.message), received ^ self.sent.codeword]
        )
        return 1 - 2 * bits.astype(np.float32)
