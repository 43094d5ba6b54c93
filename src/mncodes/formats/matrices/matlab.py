"""MATLAB's binary files, from version 4 to -v7."""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io

from mncodes.basics.apart import apart
from mncodes.formats.matrices.binary import CHUNK, checked, expanded_size, reading
from mncodes.formats.matrices.variables import NoMatrix

# scipy allocates what a file declares. No true file needs more than this for what it holds.
_SPARE_ROOM, _ROOM_FOR_A_BYTE = 2**28, 32


def variables_in(data: bytes) -> dict[str, Any]:
    is_version_5 = data.startswith(b"MATLAB") and data[124:128] in (b"\0\1IM", b"\1\0MI")
    if not (is_version_5 or _is_version_4(data)):
        return {}
    with reading("a whole MATLAB file"):
        size = len(data) + (expanded_size(_compressed_sizes(data)) if is_version_5 else 0)
        # scipy's reader can also crash on a damaged file, and would take the user's program along.
        return apart(lambda: _load(data), room=_SPARE_ROOM + _ROOM_FOR_A_BYTE * size)


def _is_version_4(data: bytes) -> bool:
    """It has no mark, but starts with a type, two sizes, a flag for complex, and a name."""
    for order, first_type in (("<", 0), (">", 1000)):
        kind, _, _, is_complex, name_size = struct.unpack_from(f"{order}5I", data[:20].ljust(20))
        is_header = 0 <= kind - first_type <= 52 and is_complex <= 1 and 2 <= name_size <= 256
        if is_header and data[20:21].isalpha() and data[19 + name_size : 20 + name_size] == b"\0":
            return True
    return False


def _compressed_sizes(data: bytes) -> Iterator[int]:
    """After a header of 128 bytes come elements, each with a type and a size; 15 is compressed."""
    place, order = 128, "<2I" if data[126:128] == b"IM" else ">2I"
    while place + 8 <= len(data):
        kind, size = struct.unpack_from(order, data, place)
        stream, place = zlib.decompressobj(), place + 8
        if kind == 15:
            for start in range(place, min(place + size, len(data)), CHUNK // 64):
                yield len(stream.decompress(data[start : min(start + CHUNK // 64, place + size)]))
        place += size


def _load(data: bytes) -> dict[str, Any]:
    stored = scipy.io.loadmat(io.BytesIO(data))
    own = (pair for name in stored if name[:2] != "__" for pair in _flattened(name, stored[name]))
    return dict(own) or {"": NoMatrix("empty")}


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    fields = value.dtype.names or ()
    if isinstance(value, scipy.io.matlab.MatlabOpaque):
        # scipy files a table or a string under None, with its name in the first field.
        yield value["s0"].item().decode() if "s0" in fields else name, NoMatrix("an object")
    elif fields and value.size == 1:
        for field in fields:
            yield from _flattened(f"{name}.{field}", value[field].item())
    elif fields:
        for field in fields:
            yield f"{name}.{field}", NoMatrix("a field of an array of structs")
    elif isinstance(value, np.ndarray) and value.dtype.kind == "O":
        yield name, NoMatrix("a cell array")
    else:
        yield name, checked(value)
