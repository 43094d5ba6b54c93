"""A user's program on all that the second release added to the first. It prints what it sees.

format2/program.json is its output at commit 7bb8b0b. Edit neither. Of error counts, notes and what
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
import scipy.io

import mncodes as mn
from mncodes.cli import main

seen = {"names": dict.fromkeys(mn.__all__, True)}
limits = {}  # These may move within their accuracy.


def digest(array):
    return hashlib.sha256(np.asarray(array, np.int64).tobytes()).hexdigest()[:16]


def command(line):
    with redirect_stdout(io.StringIO()) as printed:
        assert main(shlex.split(line)) == 0
    return printed.getvalue()


def columns(line):
    return dict.fromkeys(command(f"{line} --csv").splitlines()[0].split(","))


def without(fields, *unpromised):
    """The fields whose names hold any of these words lose their values."""
    return {key: any(word in key for word in unpromised) or value for key, value in fields.items()}


def of_simulation(fields):
    return without(fields, "error", "iterations")


def of_thresholds(fields):
    return without(fields, "accuracy", "notes")


def ones(matrix):
    return digest([matrix.shape, *sorted(zip(*matrix.nonzero(), strict=True))])


def of_code(code):
    message = np.random.default_rng(2).integers(0, 2, code.message_bits)
    return {
        "matrices": [ones(part) for part in (code.A, code.B, code.H)],
        "code": [code.message_bits, code.codeword_bits, code.rate, code.bias],
        "message_columns": digest(code.message_columns),
        "codeword": digest(code.encode(message)),
    }


AR4JA = [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]]
ensembles = {
    "protograph": mn.Ensemble.protograph(base=[[3, 3]]),
    "punctured": mn.Ensemble.protograph(AR4JA, punctured=[4]),
    "punctured, biased": mn.Ensemble.protograph(AR4JA, [4], bias=0.2),
    "MN protograph": mn.Ensemble.protograph([[3, 3, 0], [3, 0, 3]], [0], 0.1),
    "by edges": mn.Ensemble.gallager(columns={2: 0.25, 4: 0.75}, rows={6: 1}, by_edges=True),
    "paired": mn.Ensemble.irregular(rows={(2, 1): 1, (3, 2): 1}, columns={(4, 2): 1, (6, 2): 1}),
}
for name, ensemble in ensembles.items():
    seen[name] = of_code(mn.draw_code(ensemble, N=240, seed=1))
    seen[name]["ensemble"] = [ensemble.rate, ensemble.information_rate, ensemble.bias]

# Long enough for two lifts.
code = mn.draw_code(mn.Ensemble.regular(3, 6, 3), N=3000, seed=1, lifted=True)
seen["lifted"] = {
    "H": ones(code.H),
    "codeword": digest(code.encode(np.arange(code.message_bits) % 2)),
}

H = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]
drawn = mn.draw_code(mn.Ensemble.regular(2, 4, 2), 60, 1)
Path("shifts.txt").write_text("0 1 3 2 0 -1\n2 -1 1 4 0 0\n1 3 -1 0 -1 0\n")
Path("marked.qc").write_text("6 3 5\n0 1 3 2 0 -1\n2 -1 1 4 0 0\n1 3 -1 0 -1 0\n0 1 1 1 1 1\n")
scipy.io.savemat("two.mat", {"checks": H, "other": np.eye(2)})
mn.write_matrix("turned.mtx", np.transpose(H))
mn.write_matrix("mn.alist", drawn.H)
codes = {
    "systematic": mn.Code.from_checks(H, systematic=True),
    "checks, punctured": mn.Code.from_checks(H, punctured=[3]),
    "checks, both": mn.Code.from_checks(H, [0], True),
    "checks, MN": mn.Code.from_checks(drawn.H, punctured=range(60)),
    "read, lifting": mn.read_code(path="shifts.txt", lifting=5),
    "read, punctured": mn.read_code("shifts.txt", range(5), 5),
    "read, marked": mn.read_code("marked.qc"),
    "read, MN": mn.read_code("mn.alist", punctured=range(60)),
    "read, variable": mn.read_code("two.mat", variable="checks"),
    "read, transpose": mn.read_code("turned.mtx", transpose=True),
}
seen |= {name: of_code(code) for name, code in codes.items()}
seen["read_matrix"] = [
    digest(mn.read_matrix("shifts.txt", lifting=5).toarray()),
    mn.read_matrix("two.mat", variable="checks").toarray().tolist(),
]

decoder, llr = mn.Decoder(H, schedule="layered", threads=1), [2.0, -1.0, 0.5, 3.0, 1.0, 2.0, 1.5]
result = decoder.decode(llr, max_iterations=2, early_stop=False)
seen["layered"] = [result.bits.tolist(), result.llr.tolist(), result.iterations, result.converged]
seen["fixed point"] = isinstance(mn.Decoder(H, "flooding").relax(llr), mn.FixedPoint)

code, channel = mn.draw_code(ensembles["punctured, biased"], 240, 1), mn.Erasure(0.1)
message = np.random.default_rng(2).integers(0, 2, code.message_bits)
got = mn.receive(code, channel.transmit(code.encode(message), seed=3), schedule="layered")
seen["received"] = [isinstance(got, mn.Reception), digest(got.message), bool(got.converged)]
rates = mn.simulate(code, channel, frames=2, threads=1, schedule="layered")
seen["rates"] = of_simulation(asdict(rates)) | {"type": isinstance(rates, mn.ErrorRates)}

for name in ("punctured", "by edges"):
    found = mn.thresholds(ensembles[name], "bec")
    limits[name] = of_thresholds(asdict(found)) | {"type": isinstance(found, mn.Thresholds)}

steps = []
found = mn.design(
    rate=0.25,
    channel="bec",
    max_weight=24,
    seed=1,
    steps=2,
    threads=1,
    progress=lambda step, efficiency: steps.append(step),
)
found.save(path="mine.yaml")
seen["design"] = {
    "types": [isinstance(found, mn.Design), isinstance(found.ensemble, mn.Ensemble)],
    "asked": [found.channel, found.rate, round(found.ensemble.rate, 3), found.shannon],
    "fields": dict.fromkeys(asdict(found)),
    "progress": steps[0],
}
command("export --ensemble mine.yaml -N 1000 mine.npz")
Path("found.yaml").touch()
line = "design found.yaml --rate 1/4 --channel bec --max-weight 8 --seed 0 --force --json"
seen["design command"] = dict.fromkeys(json.loads(command(line)))

shutil.copy(Path(__file__).with_name("format2") / "design.yaml", "saved.yaml")
for flags in (
    "--gallager 3 6 -N 60",
    "--ensemble '{protograph: {base: [[3, 3, 0], [3, 0, 3]], punctured: [0]}}' --bias 0.1 -N 60",
    "--ensemble '{gallager: {lambda: {3: 0.5, 4: 0.5}, rho: {6: 1}}}' -N 60",
    "--ensemble saved.yaml -N 1000",
    "-K 3 -C 6 -L 3 -N 1500 --lifted",
):
    command(f"export {flags} --seed 2 --force out.npz")
    seen[f"export {flags}"] = ones(mn.read_matrix("out.npz"))

for flags in (
    "--gallager 3 6",
    "--ensemble '{K: 3, C: 6, L: 3, channel: bsc}' --bias 0.1",
    "--matrix shifts.txt --lifting 5 --punctured 0:5",
):
    limits[flags] = of_thresholds(json.loads(command(f"threshold {flags} --channel bec --json")))
regular = mn.draw_code(mn.Ensemble.gallager(3, 5), 40, 1).H.toarray()
scipy.io.savemat("regular.mat", {"checks": regular, "other": np.eye(2)})
line = "threshold --matrix regular.mat --variable checks --channel bec --json"
limits["regular matrix"] = of_thresholds(json.loads(command(line)))
seen["threshold columns"] = columns("threshold --gallager 3 6 --channel bec")
found = json.loads(command("threshold -K 3 -C 6 -L 3 --channel awgn --json"))
seen["threshold in dB"] = dict.fromkeys(found)

briefly = "--frames 2 --iterations 20 --cores 1"
for flags in (
    "--gallager 3 6 -N 60 --ebn0 2 --schedule layered",
    "--ensemble saved.yaml -N 1000 --noise 0.1",
    "-K 3 -C 6 -L 3 --bias 0.1 -N 1500 --lifted --noise 0.01",
    "--matrix mn.alist --punctured 0:50,50,51:60 --bias 0.1 --noise 0.01",
    "--matrix shifts.txt --lifting 5 --noise 0.01",
    "--matrix two.mat --variable checks --noise 0.01",
):
    fields = json.loads(command(f"simulate {flags} {briefly} --json"))
    seen[f"simulate {flags}"] = of_simulation(fields)
line = f"simulate --gallager 3 6 -N 60 {briefly}"
fields = json.loads(command(f"{line} --ebn0 1 2 --json"))
seen["sweep"] = fields | {"sweep": [of_simulation(row) for row in fields["sweep"]]}
seen["simulate columns"] = columns(f"{line} --ebn0 2")
command(f"{line} --channel bec --noise 0.3 0.5 --plot waterfall.svg")
seen["plot"] = "<svg" in Path("waterfall.svg").read_text()

print(json.dumps({"exact": seen, "limits": limits}))
