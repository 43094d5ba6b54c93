"""Theory, simulation and files must tell one story about ensembles drawn at random.

MNCODES_CROSS_CHECKS sets how many are tried.
"""

import json
import os
import shlex
from itertools import count

import numpy as np
import pytest
from erasure_oracle import ErasureRecursion, nullity
from random_ensembles import FAMILIES, random_entry

import mncodes as mn
from mncodes.channels import channel_named, shannon_limit
from mncodes.ensemble.spelling import ensemble_in
from mncodes.transitions.by_grid import grid_transition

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
    settings = f"--noise {below} {above} --frames 6 --schedule layered --cores 1"
    drawn = run_json(f"simulate {named} -N {N} --seed {case} {settings}")
    easy, hard = drawn["sweep"]
    if spinodal:
        # A few wrong bits are the floor of light codewords, which no threshold speaks of.
        is_explained = says(easy["notes"], "partial mirror", "too short")
        assert easy["bit_error_rate"] < 0.01 or is_explained
        # Just above a tiny spinodal, a frame meets so little noise that it may get through.
        is_tiny = BITS * (1 - channel_named(channel)(above).capacity) < 100
        is_sharp = not (is_tiny or says(theory["notes"], "continuous"))
        assert hard["frame_errors"] == 6 or not is_sharp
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
        **{"frames": 6, "schedule": "layered"},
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
        assert easy["bit_error_rate"] < 0.01

    of_file = run_json(f"threshold {mixed}")
    fits = pytest.approx(drawn["rate"], rel=0.006)
    assert of_file["rate"] == fits or says(of_file["notes"], f"true rate is {drawn['rate']:.4g}")
    if not says(of_file["notes"], "forgets", "true rate"):
        for name in ("spinodal", "thermodynamic"):
            fits = pytest.approx(theory[name] or 0, abs=0.02 * theory["shannon"])
            assert (of_file[name] or 0) == fits, name


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_a_code_decodes_as_its_theory_says(case, tmp_path):
    """With default settings: short codes without noise, and long ones at 70% of the spinodal."""
    for attempt in count():
        entry = random_entry(case + attempt * 10**4 * len(FAMILIES))  # of the same family
        ensemble, kind = ensemble_in(entry), channel_named(entry["channel"])
        # A partial mirror loses frames at any noise, and a bias of 0.499 has a slow spinodal.
        if ensemble.anatomy.mirrors_of("partial") or ensemble.bias == 0.499:
            continue
        if spinodal := grid_transition(ensemble, kind, "spinodal", 16, 1e-3, 3000):
            break
    short = mn.draw_code(ensemble, 300, case)
    assert mn.simulate(short, kind(0), frames=50, threads=1).frame_errors == 0

    mn.write_matrix(tmp_path / "h.npz", short.H)
    message = np.random.default_rng(case).integers(0, 2, short.message_bits)
    read = mn.read_code(tmp_path / "h.npz", range(short.A.shape[1]))
    assert np.array_equal(read.encode(message), short.encode(message))

    rates = mn.simulate(mn.draw_code(ensemble, 10_000, case), kind(0.7 * spinodal), frames=8)
    # Columns of weight 2 leave a few wrong bits. A chain of this length has short sections.
    assert rates.bit_error_rate < 1e-3 or "sections" in entry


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
    if transition is None:
        assert says(found.notes, "thermodynamic transition is unknown")
        return
    assert transition < margin or oracle.entropy(transition - margin) < 1e-9
    # From a continuous transition the entropy rises too slowly to be seen so near.
    assert oracle.entropy(transition + margin * (10 if transition == found.stability else 1)) > 1e-9
    code = mn.draw_code(ensemble, length_for(ensemble, BITS / 2), case)
    N, rng = code.H.shape[1] - code.H.shape[0], np.random.default_rng(case)
    for erasure_rate in np.clip(transition + np.array([-0.05, 0.1]), 0, 1):
        free = nullity(code, erasure_rate, rng)
        assert free == pytest.approx(N * oracle.entropy(erasure_rate), abs=0.015 * BITS / 2)
