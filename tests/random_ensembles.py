"""Entries of a config's `ensembles`, drawn at random over all families."""

import numpy as np

import mncodes as mn
from mncodes.ensemble.spelling import ensemble_in


def regular(rng):
    K = rng.integers(1, 4)
    return {"K": K, "C": K + rng.integers(1, 6), "L": rng.integers(2, 5)}


def coupled(rng):
    chain = regular(rng) | {"sections": rng.integers(3, 9), "width": rng.integers(1, 4)}
    return chain | {"couple_noise": chain["width"] > 1 and chain["L"] > 2 and rng.random() < 0.5}


def irregular(rng):
    kinds = sorted({(rng.integers(1, 5), rng.choice([1, 2, 2, 3])) for _ in range(3)})
    rows = [{"K": K, "L": L, "share": rng.integers(1, 10)} for K, L in kinds]
    return {"irregular": {"rows": rows, "columns": _weights(rng, 4, 11)}}


def gallager(rng):
    return {"gallager": {"columns": _weights(rng, 1, 7), "rows": _weights(rng, 5, 11)}}


def protograph(rng):
    rows = rng.integers(2, 5)
    columns = rows + rng.integers(1, 4)
    base = rng.choice([0, 0, 0, 1, 1, 1, 2, 2, 3], (rows, columns))
    punctured = rng.permutation(columns)[: rng.integers(0, 3)]
    if punctured.size and rng.random() < 0.3:
        base[:, punctured[0]] = 2 * (base[:, punctured[0]] > 0)
    if rng.random() < 0.3:
        base[:, -1] = np.arange(rows) == 0
    return {"protograph": {"base": base, "punctured": np.sort(punctured)}}


FAMILIES = [protograph, irregular, regular, protograph, gallager, coupled, protograph]


def random_entry(case):
    rng = np.random.default_rng([17, case])
    while True:
        entry = _plain(FAMILIES[case % len(FAMILIES)](rng))
        entry["channel"] = str(rng.choice(["bec"] * 4 + ["bsc", "awgn"]))
        if rng.random() < 0.25:
            entry["bias"] = float(rng.choice([0.499, 0.3, 0.1, 0.8]))
        try:
            for bias in (entry.get("bias", 0.5), 0.5):
                ensemble_in(entry | {"bias": bias}).require_ferromagnet()
            # The grid solver is slow on many kinds of edge, unless its messages are erasures.
            return entry | {"channel": "bec"} if len(ensemble_in(entry).links) > 9 else entry
        except mn.InputError:
            continue


def _weights(rng, low, high):
    weights = np.unique(rng.integers(low, high, rng.integers(1, 4)))
    return [{"weight": weight, "share": rng.integers(1, 6)} for weight in weights]


def _plain(value):
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    return list(map(_plain, value)) if isinstance(value, list) else np.asarray(value).tolist()
