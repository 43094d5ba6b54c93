"""Which of a file's named variables is the matrix."""

from typing import Any, NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.stored import Table

_BLOCK_SIZE_NAMES = ("z", "zc", "blocksize", "block_size", "lifting")
_GENERATOR_NAMES = ("g", "gen", "generator")


class Unusable(NamedTuple):
    """A variable that is not loaded, and may hide a matrix."""

    kind: str


def chosen_table(variables: dict[str, Any], variable: str | None) -> Table:
    """The one that was asked for; else the one called H; else the only matrix.

    A struct's fields have names such as code.H.
    """
    wanted = variable or "H"
    matrices = [name for name, value in variables.items() if not _fault(value)]
    named = [variable] if variable in variables else _called(wanted, variables, matrices)
    candidates = named if named or variable else matrices
    choice = f"choose the variable from {', '.join(matrices)}" if matrices else "it has none"
    if len(candidates) != 1:
        raise InputError(f"holds no single matrix {wanted}; {choice}")
    name = str(candidates[0])
    if fault := _fault(variables[name]):
        remedy = "save it as a plain matrix" + (f", or {choice}" if matrices else "")
        raise InputError(f"{name} is {fault}; {remedy}")
    notes = () if named else _caveats(name, variables)
    return Table(checked(variables[name]), notes=notes, block_size=_block_size(variables))


def checked(matrix: Any) -> Any:
    # scipy trusts stored indices unless told to look.
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _called(wanted: str, variables: dict[str, Any], matrices: list[str]) -> list[str]:
    """The variables and fields of that name; or, if it is a struct's, the matrices in it."""
    if named := [name for name in variables if _last_part(name) == wanted]:
        return named
    fields = [name for name in variables if f".{wanted}." in f".{name}"]
    return [name for name in fields if name in matrices] or fields


def _last_part(name: str) -> str:
    return name.rpartition(".")[2]


def _fault(value: Any) -> str | None:
    """What it is, unless a matrix."""
    if isinstance(value, Unusable):
        return value.kind
    if isinstance(value, str) or value.dtype.kind in "SU":
        return "text"
    if value.dtype.kind not in "biuf":
        return "complex" if value.dtype.kind == "c" else f"of type {value.dtype}"
    if value.ndim > 0 and value.ndim != 2:
        return f"an array of shape {value.shape}, which has not two axes"
    if max(value.shape, default=1) <= 1:
        return "empty" if 0 in value.shape else "a single number"
    return None


def _caveats(name: str, variables: dict[str, Any]) -> tuple[str, ...]:
    """About the only matrix, which was not called H."""
    rivals = [other for other, value in variables.items() if _may_hide_a_matrix(value)]
    if _last_part(name).lower() in _GENERATOR_NAMES:
        caveat = "by its name it is a generator matrix"
    elif rivals:
        caveat = f"the code may be in {rivals[0]}, which is {_fault(variables[rivals[0]])}"
    else:
        return ()
    return (f"{name} was read as the checks, but {caveat}; call it H, or give it as the variable",)


def _may_hide_a_matrix(value: Any) -> bool:
    if isinstance(value, Unusable | str):
        return isinstance(value, Unusable)
    return value.ndim > 2 or (value.ndim == 2 and value.dtype.kind == "c" and min(value.shape) > 1)


def _block_size(variables: dict[str, Any]) -> int | None:
    for name, value in variables.items():
        is_number = isinstance(value, np.ndarray) and value.size == 1 and value.dtype.kind in "iuf"
        if is_number and _last_part(name).lower() in _BLOCK_SIZE_NAMES and 1 <= value.item() < 1e10:
            return int(value.item())
    return None
