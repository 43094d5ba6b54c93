"""The fields that the command `simulate` and a study's table show of a code and its errors."""

from dataclasses import asdict, replace
from typing import Any

from mncodes.basics.notes import joined
from mncodes.channels import Channel, Gaussian, binary_entropy, channel_named, ebn0_of, sigma_of
from mncodes.codes.code import Code
from mncodes.formats.matrices.matrix_files import matrix_in_file
from mncodes.simulation.error_rates import ErrorRates

Row = dict[str, Any]


def code_of_file(source: dict) -> Code:
    """The code that one of a config's `matrices` names."""
    found = matrix_in_file(source)
    code = Code.from_checks(found.H, found.punctured, systematic=True)
    return replace(code, bias=source.get("bias", 0.5))


def described(code: Code, channel: str) -> Row:
    """The fields that are the same at every noise level."""
    return {
        "bits": code.graph.shape[1],
        "checks": code.graph.shape[0],
        "ones": code.graph.nnz,
        # The reserved bit of a mirror counts, as it does in the ensemble's rate.
        "rate": (code.message_bits + code.anatomy.reserved) / code.codeword_bits,
        "message_bits": code.message_bits,
        "channel": channel,
        "punctured": code.A.shape[1],
        "information_rate": information_rate(code),
        "scored_bits": code.anatomy.scored.size,
        "bias": code.bias,
    }


def measured(code: Code, channel: Channel, rates: ErrorRates) -> Row:
    """The fields of one noise level."""
    row = {"noise": channel.noise} | asdict(rates)
    if isinstance(channel, Gaussian):
        row["ebn0_db"] = ebn0_of(channel.noise, information_rate(code))
    row["notes"] = list(row.pop("notes"))
    return row


def in_cells(row: Row) -> Row:
    """The row with its list of notes in one cell, for a table."""
    return row | {"notes": joined(row["notes"])}


def information_rate(code: Code) -> float:
    """Bits of information for each sent bit. A reserved bit carries none, and a biased one less."""
    return float(binary_entropy(code.message_biases(code.bias)).sum()) / code.codeword_bits


def channel_at(code: Code, name: str, noise: float | None, ebn0: float | None) -> Channel:
    """The channel at a level that is given either as its `noise`, or as `ebn0` in dB."""
    level = noise if ebn0 is None else sigma_of(ebn0, information_rate(code))
    return channel_named(name)(level)  # type: ignore[arg-type]
