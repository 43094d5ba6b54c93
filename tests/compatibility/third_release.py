"""A user's program on all that the third release added to the second. It prints what it sees.

release3/program.json is its output at commit a9adb11. Edit neither. Of error counts, notes and what
a design finds, only the presence is promised.
"""

import hashlib
import io
import json
import shlex
import shutil
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path

import numpy as np

import mncodes as mn
from mncodes.cli import main

seen = {}


def digest(array):
    return hashlib.sha256(np.asarray(array, np.int64).tobytes()).hexdigest()[:16]


def ones(matrix):
    return digest([matrix.shape, *sorted(zip(*matrix.nonzero(), strict=True))])


def command(line):
    with redirect_stdout(io.StringIO()) as printed:
        assert main(shlex.split(line)) == 0
    return printed.getvalue()


def of_code(code):
    message = np.random.default_rng(2).integers(0, 2, code.message_bits)
    return {
        "matrices": [ones(code.A), ones(code.B)],
        "code": [code.message_bits, code.codeword_bits, code.toggled_entries],
        "message_columns": digest(code.message_columns),
        "codeword": digest(code.encode(message)),
    }


mostly_sent = {
    "rows": {(1, 1, 1): 0.8, (4, 2, 3): 1.2},
    "columns": {(5, 1, True): 0.4, (6, 1, True): 0.4, (6, 0, False): 0.2},
}
ensembles = {
    "all sent": mn.Ensemble.irregular({(1, 1, 1): 1, (4, 2, 4): 1}, {(5, 1, True): 1}),
    "mostly sent": mn.Ensemble.irregular(**mostly_sent),
    "mostly sent, biased": mn.Ensemble.irregular(**mostly_sent, bias=0.2),
    "none sent": mn.Ensemble.irregular({(2, 2, 0): 1}, {(4, 0, False): 1}),
    # Its first draws often stall without noise, and are then drawn again.
    "barely starts": mn.Ensemble.irregular({(1, 2, 0): 0.11, (3, 2, 0): 0.89}, {(4, 0, False): 1}),
    "chain": mn.Ensemble.coupled(3, 6, 3, sections=4, width=2, couple_noise=True),
    "chain, biased": mn.Ensemble.coupled(3, 6, 3, 6, 3, 0.1, couple_noise=True),
    "chain of pairs": mn.Ensemble.coupled(2, 4, 2, 4, 2, couple_noise=True),
    "chain, K = 1": mn.Ensemble.coupled(1, 2, 3, 4, 2, couple_noise=True),
}
for name, ensemble in ensembles.items():
    seen[name] = [ensemble.rate, ensemble.information_rate]
    for N, seed in ((240, 0), (240, 1), (240, 2), (1200, 1)):
        try:
            seen[f"{name}, N = {N}, seed {seed}"] = of_code(mn.draw_code(ensemble, N, seed))
        except mn.InputError:
            continue  # a later release may draw what this one refused

stored = Path(__file__).with_name("release3")
for name, N in (("short_design", 300), ("short_design", 1000), ("long_design", 2000)):
    shutil.copy(stored / f"{name}.yaml", "saved.yaml")
    command(f"export --ensemble saved.yaml -N {N} --seed 3 --force out.npz")
    seen[f"{name}, N = {N}"] = of_code(mn.read_code("out.npz", punctured=range(N)))

found = mn.design(0.5, "bec", max_weight=12, N=200, seed=1, steps=1, threads=1)
seen["design"] = {"N": found.N, "fields": dict.fromkeys(asdict(found))}
seen["pays_from"] = callable(found.pays_from)
line = "simulate --ensemble saved.yaml -N 2000 --noise 0.05 --frames 2 --cores 1 --json"
seen["simulate"] = dict.fromkeys(json.loads(command(line)))
line = "threshold --gallager 3 6 --channel bec --json --plot maxwell.svg"
seen["threshold"] = dict.fromkeys(json.loads(command(line)))
seen["plot"] = "<svg" in Path("maxwell.svg").read_text()

print(json.dumps(seen))
