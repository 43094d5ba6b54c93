"""Matrices in binary files: numpy's and Radford Neal's, and gzip around any file."""

import gzip
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.files import MAX_FILE_BYTES
from mncodes.formats.matrices.reading import FORMATS, require_within_limits
from mncodes.formats.matrices.table import Table
from mncodes.formats.matrices.variables import NoMatrix, checked, chosen_table

GZIP_MARK = b"\x1f\x8b"
NPY_MARK = b"\x93NUMPY"
PCHK_MARK = b"\x80P\0\0"
ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
CHUNK = 2**20

_LARGEST_EXPANSION = 2**30
"""Of a stream that does not tell its size. Counting this much takes a second or two."""


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Libraries fail on damaged files in too many ways to list."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not {what} ({str(error) or type(error).__name__})") from None


def gunzip(data: bytes) -> bytes:
    with reading("a whole gzip file"):
        with gzip.open(io.BytesIO(data)) as file:
            require_room_for(iter(lambda: file.read(CHUNK), b""))
        return gzip.decompress(data)


def require_room_for(chunks: Iterator[bytes]) -> int:
    """The size of a compressed file's content, which is counted and not kept."""
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size > _LARGEST_EXPANSION:
            raise InputError(
                f"expands beyond the limit of {_LARGEST_EXPANSION >> 30} GiB; store it uncompressed"
            )
    require_memory(3 * size, "expanding it")
    return size


def table_in_npy(data: bytes) -> Table:
    array = _array_in(data)
    if isinstance(array, NoMatrix):
        raise InputError(f"this is {array.kind}")
    return Table(_two_axes(array))


def _two_axes(matrix: Any) -> Any:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError(
            f"a matrix needs two axes of numbers, not shape {matrix.shape} of {matrix.dtype}"
        )
    return matrix


def _array_in(data: bytes) -> np.ndarray | NoMatrix:
    with reading("an array saved by numpy.save"):
        file, npy = io.BytesIO(data), np.lib.format
        is_first = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(
            file
        )
        if kind.hasobject:
            return NoMatrix("a pickled object, never loaded (a sparse matrix needs save_npz)")
        if math.prod(shape) * kind.itemsize > len(data):
            raise InputError(f"its header promises shape {shape}, more than the file can hold")
        return np.load(io.BytesIO(data), allow_pickle=False)


def table_in_npz(data: bytes, variable: str | None) -> Table:
    with (
        reading("a matrix saved by scipy.sparse.save_npz or numpy.savez"),
        ZipFile(io.BytesIO(data)) as archive,
    ):
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_FILE_BYTES:
            raise InputError(f"expands beyond the limit of {MAX_FILE_BYTES >> 30} GiB")
        require_memory(3 * size, "expanding it")
        arrays = {
            name.removesuffix(".npy"): _array_in(member)
            for name in archive.namelist()
            if (member := archive.read(name)).startswith(NPY_MARK) or name.endswith(".npy")
        }
        if not arrays:
            raise InputError(
                f"a zip archive without arrays, such as a workbook, is none of the formats: {FORMATS}"
            )
        if {"format", "shape", "data"} <= arrays.keys() and (variable or "H") not in arrays:
            return Table(_two_axes(checked(scipy.sparse.load_npz(io.BytesIO(data)))))
        return chosen_table(arrays, variable)


def table_in_pchk(data: bytes) -> Table:
    """Integers: a mark, the sizes, −row before each row's columns (all from 1), and a last 0."""
    numbers = np.frombuffer(data[: len(data) // 4 * 4], "<i4").astype(np.int64)
    if (
        len(data) % 4
        or numbers.size < 4
        or numbers[-1] != 0
        or numbers[3] > 0
        or numbers[1:3].min() < 1
    ):
        raise InputError("not a whole .pchk file")
    (rows, columns), entries = numbers[1:3].tolist(), numbers[3:-1]
    require_within_limits(rows, columns, entries.size)
    if entries.size and (not entries.all() or entries.max() > columns or entries.min() < -rows):
        raise InputError(f"this .pchk file has an index outside its {rows} × {columns} matrix")
    starts_row = entries < 0
    row_of = -entries[starts_row][np.cumsum(starts_row) - 1]
    H = from_entries(row_of[~starts_row] - 1, entries[~starts_row] - 1, (rows, columns))
    H.data[:] = 1  # Neal's reader ignores an entry that it already has
    return Table(H)
