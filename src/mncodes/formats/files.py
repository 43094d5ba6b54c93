"""Reading text in any usual encoding, and writes that leave either the whole file or none."""

import io
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mncodes.basics.errors import InputError, shown
from mncodes.basics.memory import require_memory

StrPath = str | os.PathLike[str]

MAX_FILE_BYTES = 2**32
_MAX_PIPED_BYTES = 2**28

PARTIAL_NAME = re.compile(r"\..+\.\d+\.partial")
"""Of a file that `write_whole` has not finished."""


def require_writable(path: Path) -> None:
    """Raise an `InputError` unless the path names a file in a folder that exists."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: no such folder")


@contextmanager
def write_whole(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that takes its name only once it is complete."""
    target = Path(path)
    require_writable(target)
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: StrPath, text: str) -> None:
    with write_whole(path) as file:
        file.write(text.encode())


def read_bytes(path: StrPath, limit: int = MAX_FILE_BYTES) -> bytes:
    """The whole file, or an `InputError` if it holds over `limit` bytes."""
    if "\0" in os.fspath(path):
        raise InputError(f"{shown(path)} is no file name")
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if not size:  # a pipe or a device does not tell its size, and may never end
                limit = min(limit, _MAX_PIPED_BYTES)
            if size <= limit:
                require_memory(size, f"{path}: reading it")
                data = file.read() if size else file.read(limit + 1)
                if len(data) <= limit:
                    return data
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    raise InputError(f"{path}: exceeds the limit of {limit / 2**20:,g} MiB")


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with every line end as a newline."""
    return io.TextIOWrapper(io.BytesIO(data), json.detect_encoding(data), "replace").read()
