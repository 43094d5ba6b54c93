"""A seed draws one code, whichever vector instructions the processor has.

MNCODES_CROSS_CHECKS sets the number of ensembles. With it, the kernels are also compiled for a
generic processor.
"""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
import yaml
from oracles import PUBLISHED
from random_ensembles import FAMILIES, designed, random_entry
from scipy.sparse import csr_array

from mncodes.codes.algebra.row_order import rows_along_chains

ASKED = int(os.environ.get("MNCODES_CROSS_CHECKS", "0"))
AVX512 = "X86_V4 AVX512_ICL AVX512_SPR"
LEVELS = [
    {},
    {"NPY_DISABLE_CPU_FEATURES": AVX512},
    {"NPY_DISABLE_CPU_FEATURES": f"X86_V3 {AVX512}"}
    | ({"NUMBA_CPU_NAME": "generic"} if ASKED else {}),
]
PROGRAM = """
import hashlib, json, sys
import mncodes as mn
from mncodes.ensemble.spelling import ensemble_in

for entry, arguments in json.load(sys.stdin):
    try:
        H = mn.draw_code(ensemble_in(entry), **arguments).H.sorted_indices()
        print(hashlib.sha256(H.indptr.tobytes() + H.indices.tobytes()).hexdigest())
    except mn.InputError:
        print("refused")
"""


def draws():
    """Pairs of an entry and the other arguments of `draw_code`."""
    # A search for a design is slow, so the published ones stand in for it in the quick version.
    cases = range(ASKED) if ASKED else range(FAMILIES.index(designed))
    for case in cases:
        entry = random_entry(case)
        yield entry, {"N": 1000 if ASKED else 300, "seed": case}
        yield entry, {"N": 400 if ASKED else 60, "seed": case, "construction": "peg"}
        if ASKED:
            yield entry, {"N": 8000, "seed": case, "lifted": True}
    yield {"K": 3, "C": 6, "L": 3}, {"N": 4000, "seed": 0, "lifted": True}
    for path in sorted((PUBLISHED / "ensembles").glob("bsc*")):
        for seed in range(2):
            yield yaml.safe_load(path.read_text()), {"N": 10_000, "seed": seed}


@pytest.mark.slow
def test_a_seed_draws_one_code_under_every_level_of_vector_instructions():
    tasks = list(draws())
    found = [
        subprocess.run(
            [sys.executable, "-c", PROGRAM],
            input=json.dumps(tasks),
            env=os.environ | level,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout.split()
        for level in LEVELS
    ]
    assert found[0].count("refused") < len(tasks) / 4
    assert [task for task, *codes in zip(tasks, *found, strict=True) if len(set(codes)) > 1] == []


@pytest.mark.parametrize("seed", range(5))
def test_chains_are_listed_from_their_lower_ends_and_then_reversed(seed):
    rng = np.random.default_rng(seed)
    chains = np.split(rng.permutation(300), np.sort(rng.choice(np.arange(1, 300), 40, False)))
    pairs = rng.permutation(np.vstack([np.c_[chain[:-1], chain[1:]] for chain in chains]))
    columns = np.repeat(np.arange(len(pairs)), 2)
    links = csr_array((np.ones(columns.size), (pairs.ravel(), columns)), (300, len(pairs)))
    from_lower_end = [min(chain.tolist(), chain[::-1].tolist()) for chain in chains]
    expected = sorted(from_lower_end, key=lambda chain: (len(chain) > 1, chain[0]))
    assert rows_along_chains(links)[::-1].tolist() == np.concatenate(expected).tolist()
