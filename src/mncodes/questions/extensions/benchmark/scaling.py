"""The cost against N for (2,4,2), and the least that memory traffic would allow."""

import time

import numpy as np
import scipy.sparse

from mncodes.questions.extensions.benchmark.decoding import cost, mn_problem, peer_cost
from mncodes.questions.extensions.benchmark.timing import best_seconds
from mncodes.questions.toolkit.cases import Rows


def measure(seed: int, N: int, repeats: int) -> Rows:
    lengths = [N // 10, 3 * N // 10, N, 3 * N, 10 * N, 100 * N]
    for N in lengths:
        # One full set of lanes, and fewer frames where each is long.
        batch = mn_problem(N, 16 if N <= 10**5 else 2, seed)
        single = batch._replace(syndromes=batch.syndromes[:1])
        rounds = repeats if N <= 10**5 else 0
        yield {
            "N": N,
            "edges": batch.H.nnz,
            "batch": cost(batch, rounds),
            "single": cost(single, rounds),
            "memory_bound": _memory_bound(batch.H, repeats),
            "ldpc": peer_cost(single, 0) if N <= 10**5 else None,
        }


def _memory_bound(H: scipy.sparse.csr_array, repeats: int) -> float:
    """Nanoseconds an edge to stream an iteration's traffic through an array of a batch's size.

    An edge reads and writes its message, reads one belief, and reads and writes another. A bit
    reads its prior and writes it out.
    """
    edges, bits = H.nnz, H.shape[1]
    data = np.ones(min(16 * (edges + 3 * bits), 2**26), np.float32)
    seconds = best_seconds(lambda: np.negative(data, out=data), 5 * repeats, time.perf_counter)
    return 1e9 * seconds / (2 * data.size) * (5 + 2 * bits / edges)
