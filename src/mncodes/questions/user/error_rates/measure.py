"""One point of a waterfall: a code's errors at one noise level."""

from dataclasses import asdict, replace
from typing import Any

from mncodes.basics.notes import joined
from mncodes.basics.seeding import stream
from mncodes.channels import Channel, Gaussian, binary_entropy, channel_named, ebn0_of, sigma_of
from mncodes.codes.algebra.gf2 import core_rows
from mncodes.codes.code import Code
from mncodes.codes.drawing.construction import draw_code, elimination_dominates
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.matrices.matrix_files import matrix_in_file
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.cosets import for_simulation
from mncodes.simulation.error_rates import simulate

_QUICK_CORE = 2000
"""Rows of a dense core that systematic encoding can afford to eliminate several times."""


def measure(
    seed: int,
    frames: int,
    frame_errors: int,
    max_iterations: int,
    schedule: str,
    source: dict,
    N: int,
    noise: float | None = None,
    ebn0: float | None = None,
) -> Rows:
    if "file" in source:
        code, notes = code_of_file(source)
    else:
        ensemble, rng = ensemble_in(source), stream(seed, "error_rates", source["label"], N)
        code, notes = as_read(draw_code(ensemble, N, rng, elimination_dominates(ensemble, N))), []
    channel = channel_at(code, source["channel"], noise, ebn0)
    limits = {"frames": frames, "max_frame_errors": frame_errors, "max_iterations": max_iterations}
    row = error_rates(code, notes, channel, seed=seed, threads=1, schedule=schedule, **limits)
    yield {"code": source["label"]} | described(code, source["channel"]) | in_cells(row)


def code_of_file(source: dict) -> tuple[Code, list[str]]:
    """Also the caveats about what was read."""
    found = matrix_in_file(source)
    code = replace(Code.from_checks(found.H, found.punctured), bias=source.get("bias", 0.5))
    return as_read(code), list(found.notes)


def as_read(code: Code) -> Code:
    """With the message where `read_code` puts it, so that drawn and exported codes count alike.

    A bias needs it in the punctured bits, and a long code without structure where it is cheap.
    """
    checks, bits = code.graph.shape
    is_square = code.B.shape == (checks, checks)
    if code.bias != 0.5:
        return code
    if is_square and (sendable := for_simulation(code, 0.5)).is_mn:
        return sendable
    is_quick = core_rows(code.H[:, max(bits - checks, 0) :]) <= _QUICK_CORE
    return for_simulation(replace(code, systematic=True) if is_quick else code, 0.5)


def in_cells(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"notes": joined(row["notes"])}


def described(code: Code, channel: str) -> dict[str, Any]:
    """The reserved bit of a mirror counts, as it does in the ensemble's rate."""
    return {
        "bits": code.graph.shape[1],
        "checks": code.graph.shape[0],
        "ones": code.graph.nnz,
        "rate": (code.message_bits + code.anatomy.reserved) / code.codeword_bits,
        "message_bits": code.message_bits,
        "channel": channel,
        "punctured": code.A.shape[1],
        "information_rate": information_rate(code),
        "scored_bits": code.anatomy.scored.size,
        "bias": code.bias,
    }


def information_rate(code: Code) -> float:
    reserved = code.anatomy.reserved * binary_entropy(code.bias)
    return (
        float(binary_entropy(code.message_biases(code.bias)).sum() + reserved) / code.codeword_bits
    )


def channel_at(code: Code, name: str, noise: float | None, ebn0: float | None) -> Channel:
    return channel_named(name)(noise if ebn0 is None else sigma_of(ebn0, information_rate(code)))  # type: ignore[arg-type]


def error_rates(code: Code, notes: list[str], channel: Channel, **settings: Any) -> dict[str, Any]:
    row = {"noise": channel.noise} | asdict(simulate(code, channel, **settings))
    if isinstance(channel, Gaussian):
        row["ebn0_db"] = ebn0_of(channel.noise, information_rate(code))
    row["notes"] = [*notes, *row.pop("notes")]
    return row
