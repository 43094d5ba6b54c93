"""Parity-check matrices in files. The content decides the format, whatever the file's name."""

import hashlib
import math
import warnings
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import scipy.io
import scipy.sparse

from mncodes.basics.errors import InputError, blaming, require_columns, require_integer, shown
from mncodes.codes.algebra.matrix import MAX_SIDE, as_binary_matrix
from mncodes.ensemble.protographs import require_base_size
from mncodes.formats.files import StrPath, read_bytes, write_whole
from mncodes.formats.matrices import FORMAT_NAMES
from mncodes.formats.matrices.alist import format_alist
from mncodes.formats.matrices.content import reading_of
from mncodes.formats.matrices.reading import Reading, Request
from mncodes.formats.typed_numbers import parse_columns

if TYPE_CHECKING:
    from mncodes.codes.code import Code


def read_code(
    path: StrPath,
    punctured: Iterable[int] | None = None,
    lifting: int | None = None,
    *,
    transpose: bool | None = None,
    variable: str | None = None,
    format: str | None = None,
) -> "Code":
    """The code in the file at `path`, with its message in the first bits wherever H allows.

    `punctured` lists the columns that are not sent, from 0; by default those that the file marks.
    `lifting`, `transpose`, `variable` and `format` are as in `read_matrix`.

    >>> mn.write_matrix("h.alist", [[1, 1, 1, 0], [0, 1, 1, 1]])
    >>> mn.read_code("h.alist", punctured=[0]).encode([1, 0])
    array([0, 1, 1], dtype=int8)
    """
    from mncodes.codes.code import Code  # planning a study reads matrices, and needs no compiler

    found = _read(path, Request(format, lifting, variable), transpose)
    hidden = found.punctured if punctured is None else punctured
    return Code.from_checks(found.H, hidden, systematic=True)


def read_matrix(
    path: StrPath,
    *,
    transpose: bool | None = None,
    lifting: int | None = None,
    variable: str | None = None,
    format: str | None = None,
) -> scipy.sparse.csr_array:
    """The matrix of checks by bits in the file at `path`.

    A file that can be read in two ways raises an `InputError`, which names what settles it.
    `format` is one of alist, dense, pairs, rows, shifts and shifts-modulo. `lifting` is the block
    size of a table of shifts that has no header, and `variable` names one of several matrices.

    Rows are checks, and `transpose` turns them; with more rows than columns it must be stated. An
    alist or index pairs do not say which side is which, so their larger side is the bits.

    >>> mn.write_matrix("h.alist", [[1, 1, 0], [0, 1, 1]])
    >>> mn.read_matrix("h.alist").shape
    (2, 3)
    """
    found = _read(path, Request(format, lifting, variable), transpose)
    if found.punctured:
        warnings.warn(f"{path} marks bits as not sent; read_code keeps that", stacklevel=2)
    return found.H


def read_base(
    path: StrPath,
    format: str | None = None,
    variable: str | None = None,
    transpose: bool | None = None,
) -> list[list[int]]:
    """A protograph's base: the edges between each kind of check (a row) and of bit."""
    found = _read(path, Request(format, None, variable, is_base=True), transpose)
    with blaming(path):
        require_base_size(math.prod(found.H.shape))
    return found.H.toarray().tolist()


def matrix_in_file(entry: dict[str, Any]) -> Reading:
    """As a config or the command line names it."""
    if (
        "sha256" in entry
        and hashlib.sha256(read_bytes(entry["file"])).hexdigest() != entry["sha256"]
    ):
        raise InputError(f"{entry['file']} has changed since the run began; start it again")
    request = Request(entry.get("format"), entry.get("lifting"), entry.get("variable"))
    found = _read(entry["file"], request, entry.get("transpose"))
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


def _read(path: StrPath, request: Request, transpose: bool | None) -> Reading:
    """The one way from a file to its matrix, for every caller."""
    if request.format not in (None, *FORMAT_NAMES):
        names = ", ".join(FORMAT_NAMES)
        raise InputError(f"format must be one of {names}, not {shown(request.format)}")
    if not isinstance(request.variable, str | None) or transpose not in (None, True, False):
        raise InputError("variable must be a name, and transpose True or False")
    if request.lifting is not None:
        request = request._replace(lifting=require_integer("lifting", request.lifting, 1, MAX_SIDE))
    data = read_bytes(path)
    with blaming(path):
        found = reading_of(data, request)
        if request.is_base and found.lifting:
            raise InputError(
                "a base counts edges, but this is a table of shifts, with a block size of "
                f"{found.lifting}. Shifts belong in a matrix file (--matrix)"
            )
        return _turned_as_asked(found, transpose)


def _turned_as_asked(found: Reading, transpose: bool | None) -> Reading:
    rows, columns = found.H.shape
    if rows > columns and found.is_oriented and transpose is None:
        raise InputError(
            f"it has more rows than columns, {rows:,} × {columns:,}. If the rows are its checks, "
            "state --no-transpose (transpose: false); if they are its bits, --transpose "
            "(transpose: true)"
        )
    lists_bits_first = rows > columns and not found.is_oriented
    return Reading(found.H.T.tocsr()) if lists_bits_first != bool(transpose) else found
