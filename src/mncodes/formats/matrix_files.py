"""Parity-check matrices in files. The content decides the format, whatever the file's name."""

import io
import re
import warnings
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

import scipy.io
import scipy.sparse

from mncodes.basics.errors import InputError, blaming, require_columns, require_integer
from mncodes.basics.memory import require_memory
from mncodes.codes.code import Code
from mncodes.codes.matrix import as_binary_matrix, require_room, require_size
from mncodes.formats import binary_matrices as binary
from mncodes.formats.alist import format_alist
from mncodes.formats.files import StrPath, decode_text, read_bytes, write_whole
from mncodes.formats.text_matrices import MatrixFile, parse_text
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
    matrix in a file that holds several. Rows are checks, unless `transpose` is set. An alist does
    not say which side is which, and its larger one is taken for the bits.

    >>> mn.write_matrix("h.alist", [[1, 1, 1, 0], [0, 1, 1, 1]])
    >>> mn.read_code("h.alist", punctured=[0]).encode([1, 0])
    array([0, 1, 1], dtype=uint8)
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
    found = _read(entry["file"], lifting, variable, entry.get("transpose", False))
    if entry.get("punctured") is None:
        return found
    spans = entry["punctured"]
    listed = chain(*parse_columns(spans if isinstance(spans, str) else ",".join(spans)))
    return found._replace(
        punctured=tuple(require_columns("punctured", listed, found.H.shape[1]).tolist())
    )


def code_in_file(entry: dict[str, Any]) -> Code:
    found = matrix_in_file(entry)
    return Code.from_checks(found.H, found.punctured)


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
        found = _parse(
            binary.gunzip(data) if data.startswith(b"\x1f\x8b") else data, lifting, variable
        )
        if lifting and not found.lifting:
            raise InputError("lifting applies only to a table of shifts in text")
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


def _parse(data: bytes, lifting: int | None, variable: str | None) -> MatrixFile:
    if data.startswith(b"PK"):
        matrix = binary.parse_npz(data, variable)
    elif data.startswith(b"MATLAB"):
        matrix = binary.parse_matlab(data, variable)
    elif variable:
        raise InputError("variable applies only to .mat and .npz files")
    elif data.startswith(b"\x93NUMPY"):
        matrix = binary.parse_npy(data)
    elif data.startswith(binary.PCHK_MARK):
        matrix = binary.parse_pchk(data)
    else:
        require_memory(50 * len(data), "reading it")
        text = decode_text(data).replace("\xa0", " ")
        if not text.lstrip().lower().startswith("%%matrixmarket"):
            return parse_text(text, lifting)
        matrix = _parse_matrix_market(text)
    return MatrixFile(as_binary_matrix(matrix))


def _parse_matrix_market(text: str) -> Any:
    header, _, body = text.strip().partition("\n")
    # scipy reads as much of a number as fits, so that 1.5 or 1,5 would pass for 1.
    body = re.sub(r"(?m)^\s*%.*", "%", body)
    if stray := re.search(
        r"(?m)(?<!\S)(?!(%|[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?)(?!\S))\S+", body
    ):
        line = body.count("\n", 0, stray.start()) + 2
        raise InputError(f"line {line}: expected a number, not {stray[0][:20]!r}")
    data = f"{re.sub('(?i)(unsigned-)?integer', 'real', header)}\n{body}\n".encode()
    with binary.reading("a Matrix Market file"):
        rows, columns, entries, *_ = scipy.io.mminfo(io.BytesIO(data))
        require_size(rows, columns, entries)
        if entries > len(data):
            raise InputError(
                f"the header promises {entries:,} entries, more than the file can hold"
            )
        require_room(rows, columns, entries)
        if not rows * columns:
            raise InputError("the matrix has no rows or no columns")
        return scipy.io.mmread(io.BytesIO(data))
