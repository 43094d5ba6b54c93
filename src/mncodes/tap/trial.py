"""One code and one transmission, decoded at any noise level and scored against the truth."""

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.codes.code import Code
from mncodes.codes.transmission import Transmission, observe
from mncodes.scoring import Solution, is_decoded, overlap_of
from mncodes.tap.decoder import Decoder
from mncodes.tap.receiver import nudge


class Trial:
    def __init__(
        self, code: Code, sent: Transmission, bias: float, rng: np.random.Generator
    ) -> None:
        self.code, self.sent, self.bias = code, sent, bias
        self.decoder = Decoder(code.H, threads=1)
        self.N = code.message_bits + code.has_mirror
        self._nudge = nudge(code.H.shape[1], rng)
        self._chance = rng.random(code.H.shape[1], np.float32)
        self._scored = slice(code.A.shape[1] or None)

    def solve(self, channel: Channel, known: float, max_iterations: int = 2000) -> Solution:
        """Run TAP to rest. The start reveals a fraction `known` of the true bits: at 0, none."""
        observed = observe(self.code, self.sent.through(channel), self.bias)
        truth = self.true_spins(observed.received)
        start = observed.prior + self._nudge
        if known > 0:
            start = np.where(self._chance < known, truth * np.inf, start)
        result = self.decoder.relax(observed.prior, observed.syndrome, max_iterations, start=start)
        overlap = overlap_of((result.llr * truth)[self._scored])
        decoded = is_decoded(overlap, overlap_of((observed.prior * truth)[self._scored]))

        return Solution(
            overlap, result.free_energy / self.N, decoded, result.iterations, result.converged
        )

    def true_spins(self, received: NDArray[np.uint8]) -> NDArray[np.float32]:
        """(ξ, ζ) as ±1."""
        bits = np.concatenate(
            [self.code.hidden_bits(self.sent.message), received ^ self.sent.codeword]
        )
        return 1 - 2 * bits.astype(np.float32)
