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
from mncodes.formats.matrices.reading import FORMATS, require_limits
from mncodes.formats.matrices.variables import NoMatrix

CHUNK = 2**20
_LARGEST_STREAM = 2**29
"""Of content that does not tell its size. Counting this much takes a second."""


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Libraries fail on damaged files in too many ways to list."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not {what} ({str(error) or type(error).__name__})") from None


def expanded_size(sizes: Iterator[int], limit: int | None = None) -> int:
    """That of a compressed file's content, which is counted before any of it is kept."""
    total, limit = 0, limit or _LARGEST_STREAM
    for size in sizes:
        if (total := total + size) > limit:
            raise InputError(f"it expands beyond the limit of {limit >> 20:,} MiB")
    require_memory(3 * total, "expanding it")
    return total


def gunzip(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    with reading("a whole gzip file"), gzip.open(io.BytesIO(data)) as file:
        expanded_size(iter(lambda: len(file.read(CHUNK)), 0))
        file.seek(0)
        return file.read()


def variables_in(data: bytes) -> dict[str, Any]:
    if data.startswith((b"Octave-1-", b"\x89HDF", b"MATLAB 7.3")):
        raise InputError("HDF5 and Octave's binary format are not read; save it again with -v7")
    if data.startswith(b"\x93NUMPY"):
        return {"": _array_in(data)}
    if data.startswith(b"\x80P\0\0"):
        return {"": _pchk(data)}
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return {}
    with reading("a whole .npz file"), ZipFile(io.BytesIO(data)) as archive:
        expanded_size((member.file_size for member in archive.infolist()), MAX_FILE_BYTES)
        names = [name for name in archive.namelist() if name.endswith(".npy")]
        arrays = {name.removesuffix(".npy"): _array_in(archive.read(name)) for name in names}
        if not arrays:
            raise InputError(f"a zip archive, such as a workbook, is none of these: {FORMATS}")
        if {"format", "shape", "data"} <= arrays.keys() and "H" not in arrays:
            return {"": checked(scipy.sparse.load_npz(io.BytesIO(data)))}
        return arrays


def checked(matrix: Any) -> Any:
    if hasattr(matrix, "check_format"):  # scipy trusts stored indices unless told to look
        matrix.check_format(full_check=True)
    return matrix


def _array_in(data: bytes) -> np.ndarray | NoMatrix:
    with reading("an array saved by numpy.save"):
        file, npy = io.BytesIO(data), np.lib.format
        is_old = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
        if kind.hasobject:
            return NoMatrix("a pickled object, never loaded (a sparse matrix needs save_npz)")
        if math.prod(shape) * kind.itemsize > len(data):
            raise InputError(f"its header promises shape {shape}, more than the file can hold")
        return np.load(io.BytesIO(data), allow_pickle=False)


def _pchk(data: bytes) -> scipy.sparse.csr_array:
    """Integers: a mark, the sizes, −row before each row's columns (all from 1), and a last 0."""
    with reading("a whole .pchk file"):
        numbers = np.frombuffer(data, "<i4").astype(np.int64)
        (rows, columns), entries = numbers[1:3].tolist(), numbers[3:-1]
        require_limits(rows, columns, entries.size)
        if numbers[-1] or numbers[3] > 0 or not entries.all() or entries.min(initial=0) < -rows:
            raise ValueError("its rows are not in order")
        starts_row = entries < 0
        row_of = -entries[starts_row][np.cumsum(starts_row) - 1]
        H = from_entries(row_of[~starts_row] - 1, entries[~starts_row] - 1, (rows, columns))
    H.data[:] = 1  # Neal's own reader ignores an entry that it already has
    return H
