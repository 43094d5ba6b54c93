"""Every key of the schema, when changed, reruns the jobs that use it and no others."""

import copy
import json
import subprocess
import sys
from functools import reduce
from pathlib import Path

import numpy as np
import yaml
from oracles import ROOT
from sandbox import Sandbox

from mncodes import InputError
from mncodes.pipeline.config import load_config

SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
TARGETS = ["fig1a", "fig1b", "claims", "study", "extensions", "benchmark", "designs"]

# Many values are equal, so that a change which only swaps them about must still be seen.
BASE = """
run: walk
seed: 10
ensembles:
  - {K: 2, C: 6, L: 2, sections: 3, width: 2, couple_noise: true, bias: 0.3, channel: bsc}
  - gallager:
      columns: [{weight: 3, share: 1}, {weight: 5}]
      rows: [{weight: 8, share: 1}, {weight: 10}]
  - irregular:
      rows: [{K: 2, L: 2, share: 1}, {K: 1, L: 2}]
      columns: [{weight: 4, share: 1}, {weight: 6}]
  - irregular:
      rows: [{K: 2, L: 1}, {K: 2, L: 2}]
      columns: [{weight: 8, unsure: 0, share: 0.000001}, {weight: 8, unsure: 4}]
  - irregular:
      {rows: [{K: 2, L: 3}], columns: [{weight: 4}], noise_columns: [{weight: 3, share: 1}]}
  - {protograph: {base: [[0, 1, 1, 2], [2, 2, 0, 1]], punctured: [3]}, name: mine}
  - gallager: {lambda: {2: 0.2, 4: 0.8}, rho: {6: 0.5, 8: 0.5}}
methods: [grid]
solutions: {noise: [0.1]}
error_rates:
  noise: [0.1]
  ebn0: [1]
  lengths: [1000]
  matrices:
    - {file: a, name: b, punctured: "0", lifting: 2, variable: H, transpose: false, bias: 0.3,
       format: shifts}
    - {file: c, channel: awgn}
fig1a: {C: [6], biases: [0.1], inset: {grid_size: 16, steps: 16}}
fig1b: {C: [5], inset: {grid_size: 16, steps: 16}}
tap: {N: 2000, trials: 1, patience: 200, max_iterations: 2000}
monte_carlo: {samples: 2000, starts: 1, measurements: 10, max_iterations: 2000}
designs: {rates: [0.2, 0.3, 0.5], floor: {flip_rates: [0.1]}}
extensions:
  finite_size: {lengths: [100, 1000, 10000]}
  coupled:
    trials: 1
    codes: [{K: 3, C: 6, L: 3, sections: 10, width: 3, N: 10000, flip_rates: [0.07]}]
"""

CODES = {"matrices", "channel", "tap"}
POINTS = CODES | {"grid", "monte_carlo"}
ON_DRAWN_CODES = {
    "exact_decoding",
    "stability",
    "basins",
    "starts",
    "curves",
    "replica_symmetry",
    "trajectories",
}
SAMPLING = {
    "spin_glass",
    "exact_solutions",
    "stability",
    "distributions",
    "curves",
    "replica_symmetry",
    "trajectories",
}
ON_A_GRID = {
    "exact_decoding",
    "unstable_branch",
    "exact_solutions",
    "stability",
    "weight_survey",
    "basins",
    "phase_diagram",
    "perturbations",
    "curves",
}
DESIGNS = {"designs", "design_decoding", "design_floor"}
CHAINS = {"coupled_limits", "coupled_wave", "coupled_decoding"}

# By the longest start of a key: the folders and tables that are computed anew.
RERUNS = {
    "seed": DESIGNS
    | {"lifting", "graph", "floor_baseline", "short_designs", "equal_length"}
    | CODES
    | ON_DRAWN_CODES
    | SAMPLING
    | {
        "monte_carlo",
        "invertibility",
        "picture",
        "error_rates",
        "benchmark",
        "finite_size",
        "irregular_ensemble",
        "irregular_decoding",
        "coupled_wave",
        "coupled_decoding",
        "blind_transitions",
        "fixed_points",
    },
    "ensembles": {"grid", "error_rates", "error_rates_limits", "solutions"},
    "solutions": {"solutions"},
    "extensions.blind": {"blind_transitions"},
    "extensions.lifting": {"lifting"},
    "designs": {"design_decoding"},
    "designs.rates": DESIGNS,
    "designs.gaussian_rates": DESIGNS,
    "designs.steps": DESIGNS | {"fixed_points", "short_designs", "equal_length"},
    "designs.floor": {"design_floor", "floor_baseline"},
    "designs.equal_length": {"equal_length"},
    "designs.equal_length.lengths": {"short_designs", "equal_length"},
    "error_rates": {"error_rates"},
    "error_rates.matrices": {"error_rates", "error_rates_limits"},
    "claims.lengths": {"exact_decoding"},
    "methods": CODES | {"solutions"},
    "fig1a": POINTS | {"fig1a_marks", "fig1a_inset", "benchmark", "blind_transitions"},
    "fig1a.C": CODES | {"grid", "benchmark", "blind_transitions"},
    "fig1a.biased_C": POINTS | {"benchmark", "blind_transitions"},
    "fig1a.biases": POINTS - {"matrices"} | {"benchmark", "blind_transitions"},
    "fig1a.inset": {"fig1a_marks", "fig1a_inset", "benchmark"},
    "fig1b": POINTS | {"fig1b_marks", "fig1b_inset", "benchmark"},
    "fig1b.C": POINTS | {"benchmark"},
    "fig1b.inset": {"fig1b_marks", "fig1b_inset", "benchmark"},
    "tap": {"tap", "benchmark"},
    "tap.N": CODES | {"benchmark"},
    "tap.trials": CODES | {"benchmark", "solutions"},
    "tap.noise": {"channel", "tap", "benchmark"},
    "monte_carlo": {"monte_carlo", "benchmark"},
    "monte_carlo.starts": {"monte_carlo", "benchmark", "solutions"},
    "grid": {"grid", "benchmark"},
    "grid.max_iterations": {"grid", "benchmark", "solutions"},
    "grid.size": {"grid", "benchmark", "fixed_points"},
    "claims.N": ON_DRAWN_CODES,
    "claims.trials": ON_DRAWN_CODES - {"stability", "basins"},
    "claims.samples": SAMPLING,
    "claims.grid_size": ON_A_GRID,
    "benchmark": {"benchmark"},
    "extensions.finite_size": {"finite_size"},
    "extensions.irregular": {"irregular_decoding"},
    "extensions.irregular.generations": {"irregular_ensemble", "irregular_decoding"},
    "extensions.coupled": {"coupled_spinodals"},
    "extensions.coupled.grid_size": {"coupled_spinodals", "coupled_limits"},
    "extensions.coupled.further_flip_rates": {"coupled_decoding"},
    "extensions.coupled.trials": {"coupled_decoding"},
    "extensions.coupled.max_iterations": {"coupled_wave", "coupled_decoding"},
    "extensions.coupled.codes": CHAINS,
}
WATCHED = set().union(*RERUNS.values())

# These have no other valid value on their own; a new run's name only moves the folder.
FIXED = {"version", "run", "solutions.field_scales", "ensembles.irregular.noise_columns.weight"}
FIXED |= {f"ensembles.irregular.{part}.sent" for part in ("rows", "columns")}


def keys_of(schema, path=()):
    if "items" in schema:
        yield from keys_of(schema["items"], path)
    elif "properties" in schema:
        for name, inner in schema["properties"].items():
            yield from keys_of(inner, (*path, name))
    else:
        yield ".".join(path), schema


def leaves(value, place=()):
    """Each value's place, as names and list indices."""
    if not isinstance(value, dict | list):
        yield place, value
        return
    for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(inner, (*place, name))


def key_at(place):
    return ".".join(name for name in place if isinstance(name, str))


def changes(base, key, schema):
    """The config with this key at a fresh value, and at a neighbour's, where these are valid."""
    place, old = next(leaf for leaf in leaves(base) if f"{key_at(leaf[0])}.".startswith(f"{key}."))
    neighbours = [value for at, value in leaves(base) if at[:-1] == place[:-1] or at == ("seed",)]
    steps = (
        [f"{old}1"] if isinstance(old, str) else [old + 1, old - 1, old * 2, old * 2.5, old * 0.4]
    )
    fresh = schema.get("enum") or steps
    for candidates in (fresh, neighbours):
        for value in candidates:
            config = copy.deepcopy(base)
            reduce(lambda group, name: group[name], place[:-1], config)[place[-1]] = value
            try:
                if load_config(ROOT, overrides=config) != base:
                    yield value, config
                    break
            except InputError:
                continue


def plans(sandbox, configs):
    commands = []
    for index, config in enumerate(configs):
        (sandbox.folder / f"{index}.json").write_text(json.dumps(config))
        commands.append([*TARGETS, f"--configfile={index}.json"])
    printed = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("planner.py")],
        input=json.dumps(commands),
        cwd=sandbox.folder,
        env=sandbox.environment,
        text=True,
    )
    return json.loads(printed)


def kind_of(path):
    parts = Path(path).parts
    return Path(parts[3]).stem if parts[2] in ("tables", "parts") else parts[2]


def test_every_key_reruns_what_uses_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shifts = [[0, -1, 1, 1], [1, 0, -1, 0]]
    for name in ("a", "a1"):
        with (tmp_path / name).open("wb") as file:
            np.savez(file, H=shifts, H1=shifts)
    (tmp_path / "c").write_text("1 1 0\n0 1 1\n")
    sandbox = Sandbox(tmp_path)
    (tmp_path / "base.yaml").write_text(BASE)
    base = load_config(ROOT, [tmp_path / "base.yaml"])

    schemas = {key: schema for key, schema in keys_of(SCHEMA) if key not in FIXED}
    cases = [(key, *case) for key, schema in schemas.items() for case in changes(base, key, schema)]
    assert {key for key, _, _ in cases} == set(schemas)
    unchanged, *planned = plans(sandbox, [base, base, *(config for _, _, config in cases)])
    assert unchanged == [""]

    wrong = {}
    for (key, value, _), files in zip(cases, planned, strict=True):
        assert isinstance(files, list), files
        expected = RERUNS[
            max((start for start in RERUNS if f"{key}.".startswith(f"{start}.")), key=len)
        ]
        if difference := ({kind_of(path) for path in files if path} & WATCHED) ^ expected:
            wrong[key, value] = difference
    assert wrong == {}
