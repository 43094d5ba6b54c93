"""Reading text in any usual encoding, and writes that leave either the whole file or none."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory

StrPath = str | os.PathLike[str]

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


def read_bytes(path: StrPath) -> bytes:
    try:
        require_memory(Path(path).stat().st_size, f"{path}: reading it")
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def decode_text(data: bytes) -> str:
    """Text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    # JSON's detection needs only that the text begins with a mark or with ASCII.
    encoding = json.detect_encoding(data)
    # A legacy code page can differ only in comments, or in text that is then refused by name.
    text = data.decode(encoding, errors="replace").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")
