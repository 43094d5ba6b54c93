"""Which of a file's variables is the matrix.

A struct's fields have names such as code.H, and a file's one nameless matrix has the name "".
"""

from typing import Any, NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.reading import Table

_BLOCK_SIZE_NAMES = ("z", "zc", "blocksize", "block_size", "lifting")
_GENERATOR_NAMES = ("g", "gen", "generator", "generator_matrix")


class NoMatrix(NamedTuple):
    """What a variable is instead."""

    kind: str
    may_hide_one: bool = True


def chosen_table(variables: dict[str, Any], variable: str | None) -> Table:
    faults = {name: _fault(name, value) for name, value in variables.items()}
    matrix = variables[chosen_name(faults, variable)]
    sizes = [
        value.item()
        for name, value in variables.items()
        if _last_part(name).lower() in _BLOCK_SIZE_NAMES and isinstance(value, np.ndarray)
        if value.size == 1 and value.dtype.kind in "iuf"
    ]
    return Table(matrix, block_size=sizes[0] if sizes else None)


def chosen_name(faults: dict[str, NoMatrix | None], variable: str | None) -> str:
    """The one that was asked for; else the one called H; else the only one that could be H."""
    wanted, matrices = variable or "H", [name for name, fault in faults.items() if not fault]
    fields = [name for name in faults if f".{wanted}." in f".{name}"]  # of a struct so called
    named = [variable] if variable in faults else [n for n in faults if _last_part(n) == wanted]
    candidates = named or [name for name in fields if name in matrices] or fields
    if is_inferred := not (candidates or variable):
        candidates = [n for n, fault in faults.items() if not n or not fault or fault.may_hide_one]
    choice = f"; choose --variable (variable:) from {', '.join(matrices)}" if any(matrices) else ""
    if len(candidates) != 1:
        raise InputError(f"holds no single matrix called {wanted}{choice}")
    name = str(candidates[0])
    if fault := faults[name]:
        raise InputError(f"{name or 'this'} is {fault.kind}, and no plain matrix{choice}")
    if is_inferred and _last_part(name).lower() in _GENERATOR_NAMES:
        remedy = f"state --variable {name} (variable: {name})"
        raise InputError(f"by its name, {name} is a generator matrix. If it is H, {remedy}")
    return name


def _last_part(name: str) -> str:
    return name.rpartition(".")[2]


def _fault(name: str, value: Any) -> NoMatrix | None:
    if isinstance(value, NoMatrix):
        return value
    if value.ndim == 2 and value.dtype.kind in "biuf":
        is_number = name and max(value.shape) <= 1
        return NoMatrix("a single number or none", may_hide_one=False) if is_number else None
    is_table = sum(side > 1 for side in value.shape) > 1
    return NoMatrix(f"an array of {value.dtype} and shape {value.shape}", is_table)
