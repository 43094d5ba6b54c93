"""Theory, simulation and files must tell one story about ensembles drawn at random.

MNCODES_CROSS_CHECKS sets how many are tried.
"""

import json
import os
import shlex
from dataclasses import replace

import numpy as np
import pytest
from erasure_oracle import ErasureRecursion, nullity
from random_ensembles import random_entry

import mncodes as mn
from mncodes.channels import channel_named, shannon_limit
from mncodes.ensemble.spelling import ensemble_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CASES = range(int(os.environ.get("MNCODES_CROSS_CHECKS", 22)))
BITS = 6000
COUNTS = ["rate", "frame_errors", "bit_errors", "message_frame_errors", "message_bit_errors"]


def length_for(ensemble, bits=BITS):
    return round(bits / sum(kind.share for kind in ensemble.bits))


def at_capacity(channel, noise, factor):
    """The noise at which the channel loses so many times as much as at this one."""
    kind = channel_named(channel)
    capacity = kind(noise).capacity
    # High rates are told apart by what is lost, and low ones by what gets through.
    return shannon_limit(kind, capacity / (capacity + factor * (1 - capacity)))


def draw_unless_refused(ensemble, N, seed):
    """The code, or None if it is refused since it would fail even without noise."""
    try:
        return mn.draw_code(ensemble, N, seed)
    except mn.InputError as error:
        assert "even without noise" in str(error)
        return None


def says(notes, *causes):
    return any(cause in note for note in notes for cause in causes)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_one_ensemble(case, run_json, run):
    entry = random_entry(case)
    ensemble, channel = ensemble_in(entry), entry["channel"]
    named, N = f"--ensemble {shlex.quote(json.dumps(entry))}", length_for(ensemble)
    theory = run_json(f"threshold {named}")
    spinodal = theory["spinodal"]

    below = at_capacity(channel, spinodal or theory["shannon"], 0.6)
    above = at_capacity(channel, spinodal or theory["shannon"], 1.5)
    settings = f"--noise {below} {above} --frames 6 --iterations 500 --schedule layered --cores 1"
    code = draw_unless_refused(ensemble, N, case)
    if code is None:
        assert not spinodal or says(theory["notes"], "partial mirror")
        return
    drawn = run_json(f"simulate {named} -N {N} --seed {case} {settings}")
    easy, hard = drawn["sweep"]
    # Where decoding grows from a guess, a short code's frames now and then go the other way.
    by_chance = 2 if code.anatomy.mirrors else 0
    if spinodal:
        # A few wrong bits are the floor of light codewords, which no threshold speaks of.
        is_explained = says(easy["notes"], "partial mirror", "too short", "faint guess")
        assert easy["bit_error_rate"] < 0.01 or is_explained or easy["frame_errors"] <= by_chance
        # Just above a tiny spinodal, a frame meets so little noise that it may get through.
        is_tiny = BITS * (1 - channel_named(channel)(above).capacity) < 100
        is_sharp = not (is_tiny or says(theory["notes"], "continuous"))
        assert hard["frame_errors"] >= 6 - by_chance or not is_sharp
    elif spinodal is None:
        assert easy["frame_errors"] == 6
    else:
        assert says(theory["notes"], "thresholds are 0")
    if spinodal is not None and says(theory["notes"], "partial mirror") and easy["frame_errors"]:
        assert says(easy["notes"], "partial mirror", "stay unknown")

    printed = run(f"export {named} -N {N} --seed {case} code.npz")
    flags = printed.partition("read it back with:")[2]
    # Only a draw can be grown instead, so only it is told to.
    for row in drawn["sweep"]:
        row["notes"] = [note for note in row["notes"] if "peg" not in note]
    assert run_json(f"simulate {flags} {settings}") == drawn
    hidden = drawn["punctured"]
    read = mn.simulate(
        mn.read_code("code.npz", punctured=range(hidden)),
        channel_named(channel)(above),
        **{"frames": 6, "max_iterations": 500, "schedule": "layered"},
        bias=ensemble.bias,
        seed=case,
    )
    assert [getattr(read, name) for name in COUNTS[1:]] == [hard[name] for name in COUNTS[1:]]

    # The same code, with its rows and columns in another order.
    rng, H = np.random.default_rng(case), mn.read_matrix("code.npz")
    order = rng.permutation(H.shape[1])
    mn.write_matrix("mixed.npz", H[rng.permutation(H.shape[0])][:, order])
    mixed = f"--matrix mixed.npz --channel {channel} --bias {ensemble.bias}"
    mixed += f" --punctured {','.join(map(str, np.flatnonzero(order < hidden)))}" * bool(hidden)
    again = run_json(f"simulate {mixed} {settings}")
    assert again["message_bits"] == drawn["message_bits"]
    assert again["scored_bits"] == drawn["scored_bits"]
    easy = again["sweep"][0]
    if spinodal and not easy["notes"]:
        assert easy["bit_error_rate"] < 0.01 or easy["frame_errors"] <= by_chance

    of_file = run_json(f"threshold {mixed}")
    fits = pytest.approx(drawn["rate"], rel=0.006)
    assert of_file["rate"] == fits or says(of_file["notes"], f"true rate is {drawn['rate']:.4g}")
    # Opening cycles parts very heavy rows from heavy columns, and the file's threshold shows that.
    is_sorted = ensemble.opens_cycles and H.sum(axis=1).max() > 30
    if not says(of_file["notes"], "forgets", "true rate") and not is_sorted:
        for name in ("spinodal", "thermodynamic"):
            fits = pytest.approx(theory[name] or 0, abs=0.02 * theory["shannon"])
            assert (of_file[name] or 0) == fits, name


@pytest.mark.parametrize("case", CASES)
def test_the_spinodal_on_erasures_is_as_accurate_as_it_says(case):
    ensemble = ensemble_in(random_entry(case) | {"bias": 0.5})
    found, oracle = mn.thresholds(ensemble, "bec"), ErasureRecursion(ensemble)
    assert found.accuracy <= 3e-5 or says(found.notes, "good only to")
    if found.stability == 0:
        assert not oracle.decodes(found.shannon / 2) or oracle.has_floor(found.shannon)
    elif found.spinodal is None:
        assert not oracle.decodes(found.accuracy)
    else:
        assert found.spinodal <= found.accuracy or oracle.decodes(found.spinodal - found.accuracy)
        assert not oracle.decodes(found.spinodal + found.accuracy)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_thermodynamic_transition_on_erasures(case):
    ensemble = ensemble_in(random_entry(case) | {"bias": 0.5})
    found, oracle, margin = mn.thresholds(ensemble, "bec"), ErasureRecursion(ensemble), 0.003
    if found.stability == 0:
        assert found.thermodynamic == 0
        return
    transition = found.thermodynamic
    most = 1e-8 if says(found.notes, "ties with") else 1e-9
    assert transition < margin or oracle.entropy(transition - margin) < most
    # From a continuous transition the entropy rises too slowly to be seen so near.
    assert oracle.entropy(transition + margin * (10 if transition == found.stability else 1)) > 1e-9
    # A plain draw, which is not refused if it fails without noise.
    plain = replace(ensemble, opens_cycles=False, spreads_checks=False)
    code = mn.draw_code(plain, length_for(ensemble, BITS / 2), case)
    N, rng = code.H.shape[1] - code.H.shape[0], np.random.default_rng(case)
    for erasure_rate in np.clip(transition + np.array([-0.05, 0.1]), 0, 1):
        free = nullity(code, erasure_rate, rng)
        assert free == pytest.approx(N * oracle.entropy(erasure_rate), abs=0.015 * BITS / 2)
