"""A batch of frames that may be decoded more than once, with the best estimate of each so far."""

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.code import Code
from mncodes.tap.decoder import Decoder, DecodeResult

FrameNumbers = NDArray[np.int64]


class Attempts:
    """Makes the first attempt at once, and keeps its `result` up to date with any later ones.

    `prior` holds the LLRs of the `code`'s bits, frames by bits, and `syndromes` a row for each
    frame or one for all. The first attempt may take `least` iterations, and more while it makes
    progress. No attempt takes more than `most`.
    """

    def __init__(
        self,
        decoder: Decoder,
        code: Code,
        prior: NDArray[np.float32],
        syndromes: NDArray[np.uint8],
        least: int,
        most: int,
    ) -> None:
        self._decoder, self._most = decoder, most
        self.code, self.prior = code, prior
        self.syndromes = np.broadcast_to(syndromes, (len(prior), syndromes.shape[1]))
        self.result = self._decode(prior, syndromes, least, most)

    def unsolved(self) -> FrameNumbers:
        """The frames that have failed so far."""
        return np.flatnonzero(~self.result.converged)

    def run(self, frames: FrameNumbers, start: NDArray, steps: int | None = None) -> DecodeResult:
        """These `frames` decoded from the LLRs `start`, until they stall or for so many `steps`.

        The iterations are counted in `result`, which is otherwise left as it is.
        """
        least, most = (0, self._most) if steps is None else (steps, min(steps, self._most))
        again = self._decode(start, self.syndromes[frames], least, most)
        self.result.iterations[frames] += again.iterations
        return again

    def keep_better(self, frames: FrameNumbers, again: DecodeResult, may_keep: NDArray) -> NDArray:
        """Put into `result` those estimates of these `frames` that do better, and say which did.

        Only those are looked at that `may_keep` marks.
        """
        result = self.result
        before = self._faults(frames, result.bits[frames], result.llr[frames])
        is_better = may_keep & (self._faults(frames, again.bits, again.llr) < before)
        better = frames[is_better]
        result.bits[better], result.llr[better] = again.bits[is_better], again.llr[is_better]
        result.converged[better] = again.converged[is_better]
        return is_better

    def _decode(self, start: NDArray, syndromes: NDArray, least: int, most: int) -> DecodeResult:
        of_decoder = np.ascontiguousarray(syndromes[:, self.code.anatomy.distinct_checks])
        return self._decoder._decode_batch(start, of_decoder, least, most)

    def _faults(self, frames: FrameNumbers, bits: NDArray, llr: NDArray) -> NDArray:
        """For each estimate, its violated checks and its ties. Only a solved frame has none."""
        violated = multiply(self.code.graph, bits.view(np.uint8)) != self.syndromes[frames]
        return np.count_nonzero(violated, axis=1) + np.count_nonzero(llr == 0, axis=1)
