"""Entries of a config's `ensembles`, drawn at random over all families."""

import functools
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import yaml
from oracles import PUBLISHED

import mncodes as mn
from mncodes.ensemble.families import around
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


def faint_protograph(rng):
    """No check has exactly one punctured bit, so decoding must grow from a faint start."""
    while True:
        entry = protograph(rng)
        base, punctured = entry["protograph"].values()
        base[:, punctured] = rng.choice([0, 1, 2, 2, 3], base[:, punctured].shape)
        if punctured.size and (base[:, punctured].sum(axis=1) != 1).all():
            return entry


def partly_sent(rng, not_sent_in_a_row=(0, 1, 1, 2, 3)):
    """Rows at random, and columns whose weights take up their ones."""
    while True:
        rows = {(1, 1, 1): 1.0}
        for L in [2, *rng.choice([1, 2], rng.integers(0, 3))]:
            sent = rng.integers(2, 7)
            rows[sent + rng.choice(not_sent_in_a_row), L, sent] = rng.uniform(0.2, 0.9)
        ones = np.zeros((2, 3))  # by whether the column is sent, and by the row's L
        for (K, L, sent), count in rows.items():
            ones[:, L] += count * np.array([K - sent, sent])
        counts = [ones[0, 2] / rng.uniform(3, 7), 1.0]
        if ones[1, 2] >= 2 and (counts[0] or not ones[0, 1]):
            break
    columns = [
        {"weight": sure + unsure, "unsure": unsure, "sent": bool(sent), "share": count * a * b}
        for sent, count in enumerate(counts)
        if count
        for (unsure, a), (sure, b) in product(*(around(n / count).items() for n in ones[sent, 1:]))
    ]
    kinds = [{"K": K, "L": L, "sent": sent, "share": n} for (K, L, sent), n in rows.items()]
    return {"irregular": {"rows": kinds, "columns": columns}}


def faint_partly_sent(rng):
    return partly_sent(rng, not_sent_in_a_row=(0, 2, 2, 2, 3))


def designed(rng):
    """A file that `design` wrote: a published one, or one of a brief search."""
    if rng.random() < 0.3:
        path = rng.choice(sorted((PUBLISHED / "ensembles").iterdir()))
        return yaml.safe_load(path.read_text())
    rate, heaviest = rng.choice([0.1, 0.2, 1 / 3, 0.5, 0.6, 0.75, 0.85]), rng.choice([24, 40])
    return yaml.safe_load(_text_of_design(float(rate), int(heaviest), int(rng.integers(3))))


@functools.cache
def _text_of_design(rate, heaviest, seed):
    with TemporaryDirectory() as folder:
        path = Path(folder, "design.yaml")
        mn.design(rate, "bec", heaviest, seed=seed, steps=6, threads=1).save(path)
        return path.read_text()


FAMILIES = [
    *(protograph, irregular, regular, protograph, gallager, coupled, protograph),
    *(partly_sent, faint_protograph, faint_partly_sent, designed),
]


def random_entry(case):
    rng = np.random.default_rng([17, case])
    while True:
        try:
            entry = _plain(FAMILIES[case % len(FAMILIES)](rng))  # a brief search may find nothing
            entry["channel"] = str(rng.choice(["bec"] * 4 + ["bsc", "awgn"]))
            if rng.random() < 0.25:
                entry["bias"] = float(rng.choice([0.499, 0.3, 0.1, 0.8]))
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
