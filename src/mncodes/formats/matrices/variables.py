"""Which of a file's named variables is the matrix. A struct's fields have names such as code.H."""

from typing import Any, NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.reading import stating
from mncodes.formats.matrices.table import Table

_BLOCK_SIZE_NAMES = ("z", "zc", "blocksize", "block_size", "lifting")
_GENERATOR_NAMES = ("g", "gen", "generator")


class NoMatrix(NamedTuple):
    """What a variable is instead."""

    kind: str
    may_hide_one: bool = True


def refuse_variable(variable: str | None) -> None:
    if variable:
        raise InputError("variable applies only to a file that names its matrices")


def chosen_table(variables: dict[str, Any], variable: str | None) -> Table:
    name = chosen_name({name: _fault(value) for name, value in variables.items()}, variable)
    return Table(checked(variables[name]), block_size=_block_size(variables))


def chosen_name(faults: dict[str, NoMatrix | None], variable: str | None) -> str:
    """The one that was asked for; else the one called H; else the only one that could be H."""
    wanted = variable or "H"
    matrices = [name for name, fault in faults.items() if not fault]
    candidates = [variable] if variable in faults else _called(wanted, list(faults), matrices)
    is_named = bool(candidates or variable)
    if not is_named:
        candidates = [name for name, fault in faults.items() if not fault or fault.may_hide_one]
    choice = "it has none"
    if any(matrices):
        choice = f"choose from {', '.join(matrices)} with {stating('variable', 'NAME')}"
    if len(candidates) != 1:
        raise InputError(f"holds no single matrix {wanted}; {choice}")
    name = str(candidates[0])
    if fault := faults[name]:
        remedy = "save it as a plain matrix" + (f", or {choice}" if matrices else "")
        raise InputError(f"{name} is {fault.kind}; {remedy}")
    if not is_named and _last_part(name).lower() in _GENERATOR_NAMES:
        raise InputError(
            f"by its name, {name} is a generator matrix. If it holds the checks, state "
            f"{stating('variable', name)}"
        )
    return name


def checked(matrix: Any) -> Any:
    # scipy trusts stored indices unless told to look.
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _called(wanted: str, names: list[str], matrices: list[str]) -> list[str]:
    """The variables and fields of that name; or, if it is a struct's, the matrices in it."""
    if named := [name for name in names if _last_part(name) == wanted]:
        return named
    fields = [name for name in names if f".{wanted}." in f".{name}"]
    return [name for name in fields if name in matrices] or fields


def _last_part(name: str) -> str:
    return name.rpartition(".")[2]


def _fault(value: Any) -> NoMatrix | None:
    if isinstance(value, NoMatrix):
        return value
    if value.dtype.kind in "SU":
        return NoMatrix("text", may_hide_one=False)
    if max(value.shape, default=1) <= 1:
        return NoMatrix("empty" if 0 in value.shape else "a single number", may_hide_one=False)
    if value.dtype.kind not in "biuf":
        return NoMatrix(f"of type {value.dtype}", value.ndim > 1 and min(value.shape) > 1)
    if value.ndim != 2:
        return NoMatrix(f"an array of shape {value.shape}, which has not two axes", value.ndim > 2)
    return None


def _block_size(variables: dict[str, Any]) -> int | None:
    for name, value in variables.items():
        is_number = isinstance(value, np.ndarray) and value.size == 1 and value.dtype.kind in "iuf"
        if is_number and _last_part(name).lower() in _BLOCK_SIZE_NAMES and 1 <= value.item() < 1e10:
            return int(value.item())
    return None
