"""A hash of the source that a script or a module depends on.

Neither Snakemake nor numba sees an edit to an imported module. So this hash is part of each
result's record, and the name of each kernel's cache.
"""

import functools
import hashlib
import re
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*from mncodes\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_DATA_FILE = re.compile(r'with_name\("([\w.]+)"\)')


@functools.cache
def fingerprint(module: Path) -> str:
    return text_fingerprint(module.read_text(encoding="utf-8"), module.parent)


def text_fingerprint(text: str, folder: Path = _PACKAGE) -> str:
    digest = hashlib.sha256(text.encode())
    for path in sorted(sources_of(text, folder)):
        digest.update(_text_of(path).encode())
    return digest.hexdigest()[:16]


def sources_of(text: str, folder: Path = _PACKAGE) -> set[Path]:
    """Every file of this package that the text imports, directly or not."""
    found, pending = set(), list(_used_by(text, folder))
    while pending:
        path = pending.pop()
        if path not in found:
            found.add(path)
            pending += _used_by(_text_of(path), path.parent)
    return found


def change_times() -> dict[Path, int]:
    """When each file of this package was last written. No program can set these back."""
    sources = (path for path in _PACKAGE.rglob("*.*") if "__pycache__" not in path.parts)
    return {path: path.stat().st_ctime_ns for path in sources}


@functools.cache
def _text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@functools.cache
def _used_by(text: str, folder: Path) -> list[Path]:
    candidates = [folder / name for name in _DATA_FILE.findall(text)]
    for module, names in _IMPORT.findall(text):
        place = _PACKAGE.joinpath(*module.split("."))
        candidates += [place.with_suffix(".py"), place / "__init__.py"]
        candidates += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [candidate for candidate in candidates if candidate.is_file()]
