"""Parity-check matrices in files. The content decides the format, whatever the file's name."""

import hashlib
import warnings
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

from mncodes.basics.errors import InputError, blaming, require_columns, require_integer
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.codes.code import Code
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.formats.files import StrPath, read_bytes, write_whole
from mncodes.formats.matrices.alist import format_alist
from mncodes.formats.matrices.matrix_content import parse_content
from mncodes.formats.matrices.shift_tables import AS_A_BASE, lift_table
from mncodes.formats.stored import FORMATS, MatrixFile, Table
from mncodes.formats.typed_numbers import parse_columns


def read_code(
    path: StrPath,
    punctured: Iterable[int] | None = None,
    lifting: int | None = None,
    *,
    transpose: bool = False,
    variable: str | None = None,
) -> Code:
    """The code in the file at `path`, with its message in the first bits wherever H allows.

    `punctured` lists the columns that are not sent, from 0; by default those that the file marks.
    `lifting` is the block size of a table of shifts that has no header, and `variable` names the
    matrix in a file that holds several. Rows are checks, unless `transpose` is set. An alist or a
    list of index pairs does not say which side is which, and its larger one is taken for the bits.

    >>> mn.write_matrix("h.alist", [[1, 1, 1, 0], [0, 1, 1, 1]])
    >>> mn.read_code("h.alist", punctured=[0]).encode([1, 0])
    array([0, 1, 1], dtype=int8)
    """
    found = _read(path, lifting, variable, transpose, trust_orientation=True)
    hidden = found.punctured if punctured is None else punctured
    return Code.from_checks(found.H, hidden, systematic=True)


def read_matrix(
    path: StrPath,
    *,
    transpose: bool = False,
    lifting: int | None = None,
    variable: str | None = None,
) -> scipy.sparse.csr_array:
    """The matrix of checks by bits in the file at `path`.

    The larger dimension is taken for the bits, with a warning if that turns the matrix; or with
    `transpose` the smaller. `lifting` and `variable` are as in `read_code`.

    >>> mn.write_matrix("h.alist", [[1, 1, 0], [0, 1, 1]])
    >>> mn.read_matrix("h.alist").shape
    (2, 3)
    """
    found = _read(path, lifting, variable, transpose)
    if found.punctured:
        warnings.warn(f"{path} marks bits as not sent; read_code keeps that", stacklevel=2)
    return found.H


def matrix_in_file(entry: dict[str, Any]) -> MatrixFile:
    """As a config or the command line names it."""
    lifting, variable = entry.get("lifting"), entry.get("variable")
    if (
        "sha256" in entry
        and hashlib.sha256(read_bytes(entry["file"])).hexdigest() != entry["sha256"]
    ):
        raise InputError(f"{entry['file']} has changed since the run began; start it again")
    found = _read(entry["file"], lifting, variable, entry.get("transpose", False))
    if entry.get("punctured") is None:
        return found
    spans = entry["punctured"]
    listed = chain(*parse_columns(spans if isinstance(spans, str) else ",".join(spans)))
    return found._replace(
        punctured=tuple(require_columns("punctured", listed, found.H.shape[1]).tolist())
    )


def write_matrix(path: StrPath, matrix: Any) -> None:
    """Write a `matrix` of 0s and 1s: Matrix Market if `path` ends in .mtx, scipy's format if in
    .npz, and otherwise alist.

    >>> mn.write_matrix("h.mtx", [[1, 1, 0], [0, 1, 1]])
    """
    matrix = as_binary_matrix(matrix)
    suffix = Path(path).suffix.lower()
    with write_whole(path) as file:
        if suffix == ".mtx":
            scipy.io.mmwrite(file, matrix, field="integer", symmetry="general")
        elif suffix == ".npz":
            scipy.sparse.save_npz(file, matrix)
        else:
            file.write(format_alist(matrix).encode())


def _read(
    path: StrPath, lifting: Any, variable: Any, transpose: bool, trust_orientation: bool = False
) -> MatrixFile:
    lifting = None if lifting is None else require_integer("lifting", lifting, 1)
    data = read_bytes(path)
    with blaming(path):
        found = parse_content(data, lifting, variable)
        if isinstance(found, Table):
            found = lift_table(found, lifting) if lifting else _as_checks(found)
        elif lifting and not found.lifting:
            raise InputError(
                "lifting applies only to a table of shifts, and this file lists ones. If it is a "
                f"base graph, {AS_A_BASE}; for H itself, leave lifting out"
            )
    checks, bits = found.H.shape
    looks_turned = checks > bits and not (trust_orientation and found.is_oriented)
    notes = list(found.notes)
    if looks_turned and not transpose:
        notes.append(
            f"{checks} × {bits} is read as {bits} checks on {checks} bits; "
            "transpose keeps it as it is"
        )
    if looks_turned != transpose:
        found = MatrixFile(found.H.T.tocsr())
    found = found._replace(notes=tuple(f"{path}: {note}" for note in notes))
    for note in found.notes:
        warnings.warn(note, stacklevel=3)
    return found


def _as_checks(table: Table) -> MatrixFile:
    """The table as H itself; or a refusal that says what else it could be."""
    values = table.stored_values()
    others = values[(values != 0) & (values != 1)].astype(np.float64)
    if not table.further_shifts and not others.size:
        return MatrixFile(as_binary_matrix(table.entries), notes=table.notes)
    place = f"line {table.line}: " if table.line else ""
    formats = f". The formats are {FORMATS}" if table.line else ""
    for wrong in others[others != np.round(others)][:1]:
        raise InputError(f"{place}a matrix holds only 0 and 1, but an entry is {wrong:g}{formats}")
    size = f", which the file gives as {table.block_size}" if table.block_size else ""
    readings = [
        f"If they are the shifts of a quasi-cyclic code, give its block size as lifting{size}"
    ]
    if not table.further_shifts and 0 <= values.min() <= values.max() <= MAX_WEIGHT:
        readings.insert(0, f"If they count edges, {AS_A_BASE}")
    cause = f"a table with entries other than 0 and 1. {'. '.join(readings)}"
    raise InputError(place + cause + formats)
