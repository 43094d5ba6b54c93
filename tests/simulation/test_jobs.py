"""However a point's frames are shared among jobs, they add up to the counts of one loop."""

from itertools import pairwise

import numpy as np
import pytest
from oracles import AR4JA

import mncodes as mn
from mncodes.questions.user.error_rates.rounds import ranges_of_frames
from mncodes.simulation.frames import Simulator
from mncodes.simulation.jobs import send_range, tally_of
from mncodes.simulation.simulate import explained

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CASES = [
    (mn.Ensemble.regular(2, 4, 2), mn.BinarySymmetric(0.05)),
    (mn.Ensemble.regular(3, 6, 3, bias=0.1), mn.Erasure(0.45)),
    (mn.Ensemble.protograph(AR4JA, [4]), mn.Gaussian(0.8)),
    (mn.Ensemble.gallager({2: 1, 3: 1}, 5), mn.Gaussian(0.7)),
]


@pytest.mark.parametrize("with_encoder", [True, False])
@pytest.mark.parametrize("frame_errors", [1, 7, 10**6])
@pytest.mark.parametrize(("ensemble", "channel"), CASES)
def test_any_split_gives_the_counts_of_one_loop(
    ensemble, channel, frame_errors, with_encoder, monkeypatch
):
    if not with_encoder:
        monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", -1)
    code, frames = mn.draw_code(ensemble, 63, seed=1), 500
    whole = mn.simulate(
        code, channel, frames=frames, max_frame_errors=frame_errors, max_iterations=100, seed=2
    )
    assert min(frame_errors, 8) <= whole.frame_errors < frames
    simulator = Simulator(code, 2, 100, "flooding")
    cuts = {
        0,
        1,
        16,
        frames,
        *np.random.default_rng(frame_errors).integers(frames, size=9).tolist(),
    }
    stretches = [
        stretch
        for first, end in pairwise(sorted(cuts))
        for stretch in send_range(simulator, channel, range(first, end), frame_errors)
    ]
    assert explained(tally_of(stretches, frame_errors), simulator.code, channel, code.bias) == whole


def rounds_until_the_end(errors_so_far):
    """The jobs of a point of 19,995 frames or 100 errors, and the number of its checkpoints."""
    counted = []

    def errors_after(number):
        if number == len(counted):
            jobs = ranges_of_frames(19_995, 10, 100, errors_after, last_round=number)
            counted.append(errors_so_far[len(jobs) - 1])
        return counted[number]

    return ranges_of_frames(19_995, 10, 100, errors_after), len(counted)


@pytest.mark.parametrize("errors_a_job", [0, 0.1, 1, 10, 1000])
def test_a_few_rounds_reach_the_end_and_waste_little(errors_a_job):
    rng, sent_over_needed = np.random.default_rng(0), []
    for _ in range(100):
        errors_so_far = np.cumsum(rng.poisson(errors_a_job, 2000))
        needed = min(np.searchsorted(errors_so_far, 100) + 1, 2000)
        jobs, rounds = rounds_until_the_end(errors_so_far)
        assert len(jobs) >= needed and rounds < 15
        assert [frame for job in jobs for frame in job] == [*range(min(10 * len(jobs), 19_995))]
        sent_over_needed.append((len(jobs) - 1) / needed)  # a round has at least two
    assert np.mean(sent_over_needed) < 1.1
