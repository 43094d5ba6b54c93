"""Codes and transmissions in .npz files, several trials to a file, without pickle."""

from collections.abc import Iterable, Iterator
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.codes.code import Code
from mncodes.codes.transmission import Transmission
from mncodes.formats.files import StrPath, write_whole

FORMAT_VERSION = 2
"""Format 1 held `indptr` for `weights`, plain integers for bytes, and always `quantiles`."""

_Arrays = dict[str, NDArray]


def save_codes(path: StrPath, codes: Iterable[tuple[int, Code]]) -> None:
    _save(path, ((trial, _arrays_of(code)) for trial, code in codes))


def load_codes(path: StrPath) -> Iterator[tuple[int, Code]]:
    for trial, arrays in _load(path):
        toggled = int(arrays["toggled_entries"])
        A, B = _matrix(arrays, "A"), _matrix(arrays, "B")
        systematic = bool(arrays.get("systematic", False))
        yield trial, Code(A, B, toggled, places=arrays.get("places"), systematic=systematic)


def save_transmissions(path: StrPath, sent: Iterable[tuple[int, Transmission]]) -> None:
    _save(path, ((trial, _arrays_of_transmission(transmission)) for trial, transmission in sent))


def load_transmissions(path: StrPath) -> Iterator[tuple[int, Transmission]]:
    for trial, arrays in _load(path):
        quantiles = (
            arrays["quantiles"] if "quantiles" in arrays else _evenly(_as_counts(arrays["ranks"]))
        )
        yield trial, Transmission(arrays["message"], arrays["codeword"], quantiles)


def _arrays_of_transmission(sent: Transmission) -> _Arrays:
    """Quantiles of fixed weight are told by their ranks, in a quarter of the room."""
    ranks = (sent.quantiles * sent.quantiles.size).astype(np.int64)
    is_even = np.array_equal(_evenly(ranks), sent.quantiles)
    noise = {"ranks": _as_bytes(ranks)} if is_even else {"quantiles": sent.quantiles}
    return {"message": sent.message, "codeword": sent.codeword, **noise}


def _evenly(ranks: NDArray) -> NDArray[np.float64]:
    return (ranks + 0.5) / ranks.size


def _as_bytes(counts: NDArray) -> NDArray[np.uint8]:
    """A row for each byte, lowest first. The high ones then lie together, and compress well."""
    width = max((int(counts.max(initial=0)).bit_length() + 7) // 8, 1)
    return np.array([counts >> 8 * byte & 255 for byte in range(width)], np.uint8)


def _as_counts(stored: NDArray) -> NDArray:
    return stored if stored.ndim == 1 else 256 ** np.arange(len(stored)) @ stored


def _arrays_of(code: Code) -> _Arrays:
    arrays = {"toggled_entries": np.array(code.toggled_entries)}
    if code.places is not None:
        arrays["places"] = code.places
    if code.systematic:
        arrays["systematic"] = np.array(True)
    for name, matrix in (("A", code.A), ("B", code.B)):
        arrays[f"{name}_shape"] = np.array(matrix.shape)
        arrays[f"{name}_weights"] = _as_bytes(np.diff(matrix.indptr))
        arrays[f"{name}_indices"] = _as_bytes(matrix.indices)
    return arrays


def _matrix(arrays: _Arrays, name: str) -> scipy.sparse.csr_array:
    shape, indices = arrays[f"{name}_shape"], _as_counts(arrays[f"{name}_indices"]).astype(np.int32)
    indptr = arrays.get(f"{name}_indptr")
    if indptr is None:
        indptr = np.append(0, _as_counts(arrays[f"{name}_weights"])).cumsum(dtype=np.int32)
    ones = np.ones(indices.size, np.uint8)
    return scipy.sparse.csr_array((ones, indices, indptr), shape=tuple(shape))


def _save(path: StrPath, trials: Iterable[tuple[int, _Arrays]]) -> None:
    """As numpy.savez_compressed, but one trial at a time, to spare memory."""
    with write_whole(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:

        def add(name: str, array: NDArray) -> None:
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)

        add("format_version", np.array(FORMAT_VERSION))
        for trial, arrays in trials:
            for name, array in arrays.items():
                add(f"{trial}/{name}", array)


def _load(path: StrPath) -> Iterator[tuple[int, _Arrays]]:
    with np.load(path, allow_pickle=False) as archive:
        version = archive.get("format_version")
        if version not in (1, FORMAT_VERSION):
            raise InputError(f"{path} has format version {version}; this release reads 1 and 2")
        names = [name.split("/") for name in archive.files if "/" in name]
        for trial in dict.fromkeys(owner for owner, _ in names):
            own = (name for owner, name in names if owner == trial)
            yield int(trial), {name: archive[f"{trial}/{name}"] for name in own}
