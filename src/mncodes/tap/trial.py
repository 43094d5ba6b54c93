"""One code and one transmission, decoded at any noise level and scored against the truth.

The decoder infers (ξ, ζ), the punctured bits and the noise. It is told only an `Observation`: the
`received` bits, their `syndrome`, and the `prior` LLRs of (ξ, ζ). The truth serves to score it, and
to build a start that is meant to be informed.

A `Score` has the overlap m (the mean of true spin times decoded spin), the free energy
−ln Z/N, whether the message is decoded (ferromagnetic), the iterations, and whether they settled.
"""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import Score, is_decoded, overlap_of
from mncodes.channels import Channel
from mncodes.codes.code import Code
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import Observation, Transmission, draw_transmission, observe
from mncodes.ensemble import Ensemble
from mncodes.tap.decoder import Decoder, FixedPoint
from mncodes.tap.starts import nudge, opposite_hint


class Trial:
    """A `code`, and what was `sent`: a message, its codeword, and each sent bit's random draw.

    Those draws fix the noise at every level. `bias` is the chance that a message bit is 1, and
    `rng` draws the starts. A run that only oscillates for `patience` iterations is ended.
    """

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
        self.N = code.graph.shape[1] - code.graph.shape[0]  # bits less checks: the paper's N
        self._patience = patience
        self._nudge = nudge(code.graph.shape[1], rng)
        # Where rows with two unknowns always join one side to another, only one side may guess.
        self._nudge[code.anatomy.never_guessed] = 0
        # An informed start reveals the bits whose number here is below the fraction to be known.
        self._reveal_at = rng.random(code.graph.shape[1], np.float32)
        anatomy = code.anatomy
        # Scored are an MN code's message, or all bits of any other. Bit 0 may be reserved to tell a
        # whole mirror from the truth; TAP does not use that, and so is scored on it too.
        self.scored = slice(anatomy.scored[-1] + 1)
        # The mirrors whose complement counts as right. An MN code's whole mirror does not: it
        # shows as m = −1, as in the paper.
        self._forgiven_mirrors = anatomy.mirrors_of("partial")
        if not code.is_mn:
            self._forgiven_mirrors += anatomy.mirrors_of("whole")

    @classmethod
    def draw(
        cls, ensemble: Ensemble, N: int, rng: np.random.Generator, schedule: str = "flooding"
    ) -> "Trial":
        """A trial on a fresh code for `N` message bits, with a message and noise of fixed weight.

        That is, the numbers of ones and of flips are the expected ones, and do not fluctuate.
        """
        code = draw_code(ensemble, N, rng)
        sent = draw_transmission(code, ensemble.bias, fixed_weight=True, rng=rng)
        return cls(code, sent, ensemble.bias, rng, schedule=schedule)

    def observe(self, channel: Channel, field_scale: float = 1.0) -> Observation:
        """What the decoder is told after `channel`, whose LLRs it takes `field_scale` times."""
        return observe(self.code, self.sent.through(channel) * field_scale, self.bias)

    def solve(self, channel: Channel, known: float, max_iterations: int = 2000) -> Score:
        """The score of TAP at rest, from a start that reveals a fraction `known` of the bits."""
        observed = self.observe(channel)
        return self.score(observed, self.run(observed, known, max_iterations)[1])

    def run(
        self, observed: Observation, known: float, max_iterations: int, message_only: bool = False
    ) -> tuple[NDArray, FixedPoint]:
        """The LLRs of a start that reveals a fraction `known` of the bits, and where it ends.

        With `message_only` it reveals only punctured bits. At 0 the start is blind. It is then
        tried again, pushed the opposite way on each near mirror, and the lowest free energy wins.
        """
        start = observed.prior + self._nudge
        if known > 0:
            is_revealed = self._reveal_at < known
            if message_only:
                is_revealed[self.code.A.shape[1] :] = False
            starts = [np.where(is_revealed, self.true_spins(observed.received) * np.inf, start)]
        else:
            starts = [start] + [
                start + opposite_hint(self.decoder, start, observed.syndrome, near, max_iterations)
                for near in self.code.anatomy.mirrors_of("near")
            ]
        runs = [(own, self._relax(observed, own, max_iterations)) for own in starts]
        return min(runs, key=lambda run: run[1].free_energy)

    def replay(
        self,
        observed: Observation,
        start: NDArray,
        iterations: int,
        watch: Callable[[NDArray], object] | None = None,
    ) -> tuple[NDArray, NDArray]:
        """Each edge's bit, and the LLR that its check sends it after so many iterations.

        `watch` gets the posterior LLRs after each iteration.
        """
        engine = self.decoder._engine
        state, advance = engine.begin(observed.prior, observed.syndrome, start)
        for _ in range(iterations):
            advance(1)
            if watch:
                watch(engine.posterior(state))
        return engine.edges(state)

    def solve_from(
        self, observed: Observation, start: NDArray, max_iterations: int = 2000
    ) -> Score:
        """The score of TAP at rest, where `start` holds the LLRs that (ξ, ζ) send first."""
        return self.score(observed, self._relax(observed, start, max_iterations))

    def _relax(self, observed: Observation, start: NDArray, max_iterations: int) -> FixedPoint:
        """Where TAP ends from the LLRs `start`: posteriors, free energy, iterations and ending."""
        return self.decoder.relax(
            observed.prior, observed.syndrome, max_iterations, start=start, patience=self._patience
        )

    def score(self, observed: Observation, result: FixedPoint, up_to_mirror: bool = False) -> Score:
        """The score of where TAP ended, against the truth.

        It counts as decoded if it, or its complement, keeps at most 1% of the errors that the
        priors alone would make. A belief as faint as a nudge is neither right nor wrong.
        """
        overlap = overlap_of(
            (result.llr * self.gauge(observed, result.llr, up_to_mirror))[self.scored]
        )
        decoded = is_decoded(overlap, overlap_of(self.aligned(observed, observed.prior)))
        free_energy = result.free_energy / self.N
        settled = result.ending != "cap"  # at rest or stalled, not out of iterations
        return Score(overlap, free_energy, decoded, result.iterations, settled)

    def trajectory(self, channel: Channel) -> Iterator[NDArray[np.float32]]:
        """`aligned` beliefs after each iteration from a blind start."""
        observed = self.observe(channel)
        start = observed.prior + self._nudge
        for llr in self.decoder.trajectory(observed.prior, observed.syndrome, start=start):
            yield self.aligned(observed, llr)

    def aligned(self, observed: Observation, llr: NDArray) -> NDArray[np.float32]:
        """The scored bits' part of `llr`, which is for (ξ, ζ), signed so that right is positive."""
        return (llr * self.gauge(observed, llr))[self.scored]

    def gauge(self, observed: Observation, llr: NDArray, up_to_mirror: bool = False) -> NDArray:
        """The spins that count as right: the true ones, or a forgiven mirror if `llr` prefers it.

        `up_to_mirror` forgives an MN code's whole mirror too, unless a bias tells it apart.
        """
        truth = self.true_spins(observed.received)
        choices = [truth]
        if up_to_mirror and self.bias == 0.5:
            for mirror in self.code.anatomy.mirrors_of("whole"):
                choices.append(truth.copy())
                choices[-1][mirror] *= -1
        for spins, mirror in product(choices, self._forgiven_mirrors):
            if np.sign(llr[mirror] * spins[mirror]).sum() < 0:
                spins[mirror] *= -1
        return max(choices, key=lambda spins: np.sign(llr * spins).sum())

    def true_spins(self, received: NDArray[np.uint8]) -> NDArray[np.float32]:
        """The true (ξ, ζ) as spins, +1 for 0 and −1 for 1, given the `received` bits."""
        bits = np.concatenate(
            [self.code.hidden_bits(self.sent.message), received ^ self.sent.codeword]
        )
        return 1 - 2 * bits.astype(np.float32)
