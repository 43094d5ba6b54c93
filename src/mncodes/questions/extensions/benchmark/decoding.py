"""`Decoder.decode` beside the product-sum decoder of the `ldpc` package."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.basics.seeding import stream
from mncodes.channels import Gaussian, sigma_of
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.benchmark.timing import Row, best_seconds, row
from mncodes.simulation.simulate import simulate
from mncodes.tap.decoder import Decoder, compile_lanes

ITERATIONS = 50
BATCH = 64
_COST = "ns/edge/iteration"


class Problem(NamedTuple):
    """Syndrome decoding, with one prior for every frame."""

    H: scipy.sparse.csr_array
    flip_rates: NDArray
    syndromes: NDArray
    flips: NDArray

    @property
    def llr(self) -> NDArray:
        return np.tile(np.log((1 - self.flip_rates) / self.flip_rates), (len(self.syndromes), 1))


def gallager_problem(N: int, p: float, frames: int, seed: int) -> Problem:
    """A (3,6) code of 2N bits, which is the transpose of A for K = 3 and C = 6."""
    rng = stream(seed, "benchmark", "gallager", N)
    H = draw_code(Ensemble.regular(3, 6, 1), N, rng).A.T.tocsr()
    return _problem(H, np.full(H.shape[1], p), frames, rng)


def mn_problem(N: int, frames: int, seed: int) -> Problem:
    """(2,4,2) above its spinodal. A slight bias keeps it off the fixed point at zero."""
    rng = stream(seed, "benchmark", "mn", N)
    code = draw_code(Ensemble.regular(2, 4, 2), N, rng)
    return _problem(code.H, np.repeat([0.49, 0.1], [N, code.codeword_bits]), frames, rng)


def _problem(
    H: scipy.sparse.csr_array, flip_rates: NDArray, frames: int, rng: np.random.Generator
) -> Problem:
    flips = np.array([rng.random(H.shape[1]) < flip_rates for _ in range(frames)], np.uint8)
    return Problem(H, flip_rates, np.ascontiguousarray(multiply(H, flips)), flips)


def _warm_decoder(H: scipy.sparse.csr_array, schedule: str, threads: int) -> Decoder:
    """As in a long run. With an empty compile cache, a new one would do batches frame by frame."""
    compile_lanes(schedule)
    return Decoder(H, schedule, threads=threads)


def cost(problem: Problem, repeats: int, threads: int = 1, clock: Any = time.process_time) -> float:
    """Nanoseconds an edge an iteration, with input conversion and the convergence test."""
    decoder = _warm_decoder(problem.H, "flooding", threads)
    decode = partial(decoder.decode, problem.llr, problem.syndromes, ITERATIONS)
    iterations = decode().iterations.sum()
    return 1e9 * best_seconds(decode, repeats, clock) / (problem.H.nnz * iterations)


def peer_cost(problem: Problem, repeats: int) -> float:
    peer = _peer(problem)
    seconds = best_seconds(lambda: peer.decode(problem.syndromes[0]), repeats)
    return 1e9 * seconds / (problem.H.nnz * peer.iter)


def _peer(problem: Problem, schedule: str = "parallel") -> Any:
    try:
        import ldpc
    except ImportError:
        raise InputError("the benchmark needs the ldpc package: pip install ldpc") from None
    return ldpc.BpDecoder(
        scipy.sparse.csr_matrix(problem.H),
        error_channel=problem.flip_rates.tolist(),
        max_iter=ITERATIONS,
        bp_method="product_sum",
        schedule=schedule,
    )


def against_peer(N: int, repeats: int, seed: int) -> Iterator[Row]:
    problems = {
        "(3,6)": gallager_problem(N, 0.1, BATCH, seed),
        "(2,4,2)": mn_problem(N, BATCH, seed),
    }
    for case, batch in problems.items():
        peer = peer_cost(batch, repeats)
        single = batch._replace(syndromes=batch.syndromes[:1])
        yield row("batch of 64", case, cost(batch, repeats), _COST, "ldpc", peer)
        yield row("single frame", case, cost(single, repeats), _COST, "ldpc", peer)
        one, two = (cost(batch, repeats, threads, time.perf_counter) for threads in (1, 2))
        yield row("two cores", case, two, _COST, "one core", one)


def decoded_frames(N: int, repeats: int, seed: int) -> Iterator[Row]:
    """In the waterfall, where frames stop at different iterations, and some fail."""
    problem = gallager_problem(N, 0.08, 2 * BATCH, seed)
    frames, llr = len(problem.syndromes), problem.llr
    peers = [_peer_frames(problem, schedule) for schedule in ("parallel", "serial")]
    seconds, failed, name = min(peers)
    for schedule in ("flooding", "layered"):
        decode = _warm_decoder(problem.H, schedule, 1).decode
        wrong = (decode(llr, problem.syndromes, ITERATIONS).bits != problem.flips).any(axis=1)
        works: dict[str, Any] = {
            "batch": partial(decode, llr, problem.syndromes, ITERATIONS),
            "single": partial(_one_by_one, decode, problem),
        }
        for mode, work in works.items():
            ours = 1e3 * best_seconds(work, repeats) / frames
            timing = row(
                "decoded frame", f"(3,6), {schedule}, {mode}", ours, "ms", name, 1e3 * seconds
            )
            yield timing | {"frame_error_rate": wrong.mean(), "peer_frame_error_rate": failed}


def simulated_frames(N: int, repeats: int, seed: int) -> Iterator[Row]:
    """Beyond the waterfall, where decoding is quickest and all else counts most."""
    for length, db in ((288, 3.0), (N, 1.8)):
        code = draw_code(Ensemble.gallager(3, 6), length, stream(seed, "benchmark", "frames"))
        channel, frames = Gaussian(sigma_of(db, 1 / 2)), max(200 * N // length, 1)
        llr = channel.transmit(np.zeros((frames // 4 + 1, code.codeword_bits)), seed)
        decode = partial(_warm_decoder(code.H, "layered", 1).decode, llr.astype(np.float32))
        settings: dict[str, Any] = {"max_iterations": ITERATIONS, "schedule": "layered"}
        whole = partial(simulate, code, channel, frames=4 * frames, threads=1, **settings)
        ours = 1e6 * best_seconds(whole, repeats) / (4 * frames)
        alone = 1e6 * best_seconds(decode, repeats) / len(llr)
        yield row("simulated frame", f"(3,6), N = {length}, {db} dB", ours, "µs", "decoding", alone)


def simulation_on_two_cores(N: int, repeats: int, seed: int) -> Iterator[Row]:
    """Wall time of a second or so of frames. Each thread sends whole batches of its own."""
    code = draw_code(Ensemble.gallager(3, 6), N, stream(seed, "benchmark", "frames"))
    channel, frames = Gaussian(sigma_of(1.8, 1 / 2)), 3000
    run = partial(simulate, code, channel, frames=frames, schedule="layered")
    one, two = (
        1e6 * best_seconds(partial(run, threads=threads), repeats, time.perf_counter) / frames
        for threads in (1, 2)
    )
    yield row("two cores", f"simulate, (3,6), N = {N}", two, "µs", "one core", one)


def _one_by_one(decode: Any, problem: Problem) -> None:
    for llr, syndrome in zip(problem.llr, problem.syndromes, strict=True):
        decode(llr, syndrome, ITERATIONS)


def _peer_frames(problem: Problem, schedule: str) -> tuple[float, float, str]:
    """Seconds a frame, the share of errors, and the peer's name."""
    peer, start = _peer(problem, schedule), time.process_time()
    found = np.array([peer.decode(syndrome).copy() for syndrome in problem.syndromes])
    seconds = (time.process_time() - start) / len(found)
    return seconds, (found != problem.flips).any(axis=1).mean(), f"ldpc, {schedule}"
