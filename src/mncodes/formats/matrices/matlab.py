"""MATLAB's binary files, from version 4 to -v7."""

import faulthandler
import io
import os
import pickle
import resource
import signal
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import psutil
import scipy.io

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.binary import CHUNK, reading, require_room_for
from mncodes.formats.matrices.variables import NoMatrix, chosen_table
from mncodes.formats.matrices.table import Table

_WHOLE_FILE = "a whole MATLAB file"

# scipy allocates what a file declares. No true file needs more than this for what it holds.
_SPARE_ROOM = 2**28
_ROOM_FOR_A_BYTE = 32


def is_matlab(data: bytes) -> bool:
    return (data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")) or _is_version_4(data)


def table_in(data: bytes, variable: str | None) -> Table:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("MATLAB's format 7.3 is not read; save it again with -v7")
    size = len(data)
    if not _is_version_4(data):
        with reading(_WHOLE_FILE):
            size += require_room_for(_compressed_content(data))
    answer = _load_apart(data, variable, room=_SPARE_ROOM + _ROOM_FOR_A_BYTE * size)
    if isinstance(answer, InputError):
        raise answer
    return answer


def _is_version_4(data: bytes) -> bool:
    """It has no mark, but starts with a type, two sizes, a flag for complex, and a name."""
    if len(data) < 22:
        return False
    for order, first_type in (("<", 0), (">", 1000)):
        kind, _, _, is_complex, name_size = struct.unpack_from(f"{order}5I", data)
        is_header = 0 <= kind - first_type <= 52 and is_complex <= 1 and 2 <= name_size <= 256
        if is_header and data[20:21].isalpha() and data[19 + name_size : 20 + name_size] == b"\0":
            return True
    return False


def _compressed_content(data: bytes) -> Iterator[bytes]:
    """After a header of 128 bytes come elements, each with a type and a size; 15 is compressed."""
    place, order = 128, "<u4" if data[126:128] == b"IM" else ">u4"
    while place + 8 <= len(data):
        kind, size = np.frombuffer(data, order, 2, place).tolist()
        stream, rest = zlib.decompressobj(), data[place + 8 : place + 8 + size] * (kind == 15)
        while rest:
            yield stream.decompress(rest, CHUNK)
            rest = stream.unconsumed_tail
        place += 8 + size


def _load_apart(data: bytes, variable: str | None, room: int) -> Table | InputError:
    """scipy's reader can crash on a damaged file, which must not take the user's program along.

    This is a bare fork, since multiprocessing allows a daemon, such as a Pool's worker, no child.
    """
    source, sink = os.pipe()
    with os.fdopen(source, "rb") as incoming, os.fdopen(sink, "wb") as outgoing:
        child = os.fork()
        if child == 0:
            try:
                incoming.close()
                faulthandler.disable()
                _allow_only(room)
                pickle.dump(_load(data, variable), outgoing)
                outgoing.flush()
            finally:
                os._exit(0)
        try:
            outgoing.close()
            answer = incoming.read()
        except BaseException:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
            raise
        finally:
            with suppress(ChildProcessError):  # the user's program may reap its children itself
                os.waitpid(child, 0)
    try:
        return pickle.loads(answer)
    except (EOFError, pickle.UnpicklingError):
        return InputError(f"not {_WHOLE_FILE} (its reader crashed)")


def _allow_only(room: int) -> None:
    """Let this process take so many more bytes, where the system can see to that."""
    with suppress(ValueError):  # a lower limit holds already
        most = psutil.Process().memory_info().vms + room
        resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _load(data: bytes, variable: str | None) -> Table | InputError:
    warnings.simplefilter("ignore")
    try:
        with reading(_WHOLE_FILE):
            variables: dict[str, Any] = {}
            try:
                stored = scipy.io.loadmat(io.BytesIO(data))
            except MemoryError:
                raise InputError("it declares far more than it holds") from None
            for name, value in stored.items():
                if not name.startswith("__"):
                    variables.update(_flattened(name, value))
            return chosen_table(variables, variable)
    except InputError as error:
        return error


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    fields = getattr(getattr(value, "dtype", None), "names", None) or ()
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
        yield name, value
