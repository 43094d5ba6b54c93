"""A hash of what a script or a module does, with all that it imports from this package.

Neither Snakemake nor numba sees an edit to an imported module. So this hash is part of each
result's record, and the name of each kernel's cache. It is taken of Python's syntax tree, without
docstrings, so that comments and layout do not count.
"""

import ast
import functools
import hashlib
import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from mncodes.basics.cache import cache_folder

_PACKAGE = Path(__file__).parent.parent
_PUBLIC_NAMES = _PACKAGE / "__init__.pyi"
"""The package imports its public names only on demand. This file imports them all."""


class Source(NamedTuple):
    """One file: the hash of what it does, and the files of this package that it uses directly."""

    behaviour: str
    uses: tuple[Path, ...]


@functools.cache
def fingerprint(module: Path) -> str:
    own = _read(module)
    return combined(own.behaviour, behaviours_of(own))


def combined(own: str, used: dict[str, str]) -> str:
    """One hash for a file's `own`, and those of the files that it uses."""
    return _digest(repr([own, sorted(used.items())]))


def behaviours_of(source: Source) -> dict[str, str]:
    """The hash of every file that the source uses, directly or not, by its place in the package."""
    found: dict[Path, str] = {}
    pending = list(source.uses)
    while pending:
        path = pending.pop()
        if path not in found:
            found[path] = _read(path).behaviour
            pending += _read(path).uses
    return {_name_of(path): behaviour for path, behaviour in found.items()}


def change_times() -> dict[str, int]:
    """When each file of this package was last written. No program can set these back."""
    sources = (path for path in _PACKAGE.rglob("*.*") if "__pycache__" not in path.parts)
    return {_name_of(path): path.stat().st_ctime_ns for path in sources}


@functools.cache
def parse(text: str, folder: Path = _PACKAGE) -> Source:
    """What this Python text does and uses, if it lies in the `folder`."""
    # Parsing all that a command imports would add a fifth of a second to its start.
    key = _digest(repr([text, _name_of(folder), sys.version, _own_text()]))
    cache = cache_folder()
    memo = cache / "sources" / f"{key}.json" if cache else None
    try:
        behaviour, names = json.loads(memo.read_bytes() if memo else "")
    except (OSError, ValueError):
        behaviour, names = _analyse(text, folder)
        if memo:
            with suppress(OSError):
                memo.parent.mkdir(exist_ok=True)
                memo.write_text(json.dumps([behaviour, names]))
    candidates = (_PACKAGE.parent / name for name in names)
    return Source(behaviour, tuple(path for path in candidates if path.is_file()))


def _analyse(text: str, folder: Path) -> tuple[str, list[str]]:
    """The hash of the text's syntax tree, and the names of all files that it might use."""
    tokens, uses = [], []
    for node in _walk(ast.parse(text)):
        if isinstance(node, ast.AST):
            tokens.append(type(node).__name__)
            uses += _files_named_by(node, folder)
        else:
            tokens.append(ascii(node))
    return _digest(repr(tokens)), [_name_of(path) for path in uses]


@functools.cache
def _own_text() -> str:
    return Path(__file__).read_text(encoding="utf-8")


@functools.cache
def _read(path: Path) -> Source:
    text = path.read_text(encoding="utf-8")
    if path.suffix in (".py", ".pyi"):
        try:
            return parse(text, path.parent)
        except SyntaxError as error:
            error.filename = str(path)
            raise
    if path.suffix == ".mplstyle":
        without_comments = re.sub(r'("[^"\n]*")|#.*', r"\1", text)
        text = repr([line.split() for line in without_comments.splitlines() if line.strip()])
    return Source(_digest(text), ())


def _walk(tree: ast.AST) -> Iterator[object]:
    """Every node and plain value of a syntax tree, with its shape, and without docstrings.

    A job in a conda environment may have another Python than its planner. So what releases of
    Python differ in is left out: fields that are empty, and the empty pieces of an f-string.
    """
    pending: list[object] = [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, list):
            kept = [member for member in item if not _is_docstring(member)]
            yield len(kept)
            pending += kept
            continue
        yield item
        if isinstance(item, ast.AST):
            fields = {name: getattr(item, name, None) for name in sorted(item._fields)}
            if isinstance(item, ast.JoinedStr):
                fields["values"] = [v for v in item.values if getattr(v, "value", None) != ""]
            filled = {name: value for name, value in fields.items() if value not in (None, [])}
            yield tuple(filled)
            pending += filled.values()


def _is_docstring(node: object) -> bool:
    """A constant that stands alone does nothing."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _files_named_by(node: ast.AST, folder: Path) -> list[Path]:
    """Where the modules that it imports, or the data file that it reads, may lie."""
    match node:
        case ast.Call(ast.Attribute(attr="with_name"), [ast.Constant(str(name))]):
            return [folder / name]
        case ast.Name("mncodes"):
            return _files_of_module(_PACKAGE)
        case ast.Import(names):
            return [path for alias in names for path in _files_of_module(_place_of(alias.name))]
        case ast.ImportFrom(module, names, level):
            place = _place_of(module or "", [folder, *folder.parents][level - 1] if level else None)
            # A name that is imported may be a module itself.
            members = [place / alias.name for alias in names] if place else []
            return [path for each in (place, *members) for path in _files_of_module(each)]
    return []


def _place_of(module: str, within: Path | None = None) -> Path | None:
    """A module's path without its suffix; None if it is another package's."""
    parts = module.split(".")
    if within:
        return within.joinpath(*parts)
    return _PACKAGE.joinpath(*parts[1:]) if parts[0] == "mncodes" else None


def _files_of_module(place: Path | None) -> list[Path]:
    if place is None:
        return []
    if place == _PACKAGE:
        return [place / "__init__.py", _PUBLIC_NAMES]
    return [place.with_name(f"{place.name}.py"), place / "__init__.py"]


@functools.cache
def _name_of(path: Path) -> str:
    return path.relative_to(_PACKAGE.parent).as_posix()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
