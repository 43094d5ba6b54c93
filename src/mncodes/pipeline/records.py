"""The one rule for validity: a result is current if its record matches its task.

A job leaves a hidden record beside each output, of the task that it really did. Neither a file's
time, nor its folder's name, nor Snakemake's own metadata has any say.
"""

import functools
import hashlib
import json
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.basics.fingerprint import change_times, sources_of, text_fingerprint
from mncodes.formats.files import StrPath, write_text

FORMAT_VERSION = 1

COMPUTING = ("python", "mncodes", "numpy", "scipy", "numba", "llvmlite", "pandas")
DRAWING = ("matplotlib", "seaborn")

Origin = dict[str, dict[str, Any]]
"""The `config`, `versions` and `sources` of a job, and of all jobs before it."""


class Task:
    """All that a job's results depend on: its script, its params, and its inputs' identities.

    Among the params, `settings` holds values of the config, and `modules` what the script imports
    by name. A `caption` changes no result.
    """

    def __init__(self, name: str, script: str, params: dict[str, Any], inputs: list[str]) -> None:
        imports = {module: f"from {module} import *" for module in params.get("modules", [])}
        self._sources = sources_of("\n".join([script, *imports.values()]))
        draws = any(path.suffix == ".mplstyle" for path in self._sources)
        hashes = {module: text_fingerprint(line) for module, line in imports.items()}
        self._origin = {
            "config": params.get("settings", {}),
            "versions": package_versions(COMPUTING + DRAWING * draws),
            "sources": {name: text_fingerprint(script)} | hashes,
        }
        whole = [self._origin, params | {"caption": None}, inputs]
        self.name = hashlib.sha256(json.dumps(whole, sort_keys=True).encode()).hexdigest()

    def identity_of(self, output: StrPath) -> str:
        """What `identity_of` will say of this output, once the task is done."""
        return f"{self.name}/{Path(output).name}"

    def is_done(self, inputs: Sequence[StrPath], outputs: Iterable[StrPath]) -> bool:
        """An input may since have been deleted, but not changed."""
        return all(
            record.get("task") == self.name
            and record["content"] == _content(output)
            and all(
                _content(p) in (None, was) for p, was in zip(inputs, record["inputs"], strict=True)
            )
            for output in outputs
            for record in [record_of(output)]
        )

    def require_unchanged_sources(self, before: dict[Path, int]) -> None:
        now = change_times()
        for path in sorted(path for path in self._sources if before.get(path) != now.get(path)):
            raise InputError(f"{path} was changed during the run; start it again")

    def leave_records(self, inputs: Sequence[StrPath], outputs: Iterable[StrPath]) -> None:
        earlier = (record["origin"] for record in map(record_of, inputs) if record)
        record = {
            "format_version": FORMAT_VERSION,
            "task": self.name,
            "inputs": list(map(_content, inputs)),
            "origin": _merged([self._origin, *earlier]),
        }
        for output in outputs:
            write_text(_record_path(output), json.dumps(record | {"content": _content(output)}))


def identity_of(path: StrPath) -> str:
    """The task that made a file; or its content, if no record vouches for that."""
    record, content = record_of(path), _content(path)
    is_vouched_for = "task" in record and record["content"] == content
    return f"{record['task']}/{Path(path).name}" if is_vouched_for else str(content)


def record_of(output: StrPath) -> dict[str, Any]:
    """Empty if there is none that can be read."""
    with suppress(OSError, ValueError, AttributeError):
        record = json.loads(_record_path(output).read_bytes())
        if record.get("format_version") == FORMAT_VERSION:
            return record
        # A record without a version holds the origin alone, and so matches no task.
        if record.keys() == {"config", "versions", "sources"}:
            return {"origin": record}
    return {}


def run_folders(run: str, paths: Iterable[StrPath]) -> set[Path]:
    """Those that hold any of the paths, after any prefix that an importing workflow gives them."""
    return {folder for p in paths for folder in Path(p).parents if folder.match(f"results/{run}")}


@functools.cache
def package_versions(names: tuple[str, ...]) -> dict[str, str]:
    versions = {}
    for name in names:
        with suppress(PackageNotFoundError):
            versions[name] = platform.python_version() if name == "python" else version(name)
    return versions


def _content(path: StrPath) -> str | None:
    """A hash; None if the file is missing, or cannot be read."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        if Path(path).name == "provenance.json":
            # Every run brings its list of tables up to date, so only its config has to stay.
            config = json.dumps(json.loads(Path(path).read_bytes())["config"])
            return hashlib.sha256(config.encode()).hexdigest()
        status = Path(path).stat()
        return _hash(str(path), status.st_ino, status.st_ctime_ns)
    return None


@functools.cache
def _hash(path: str, *_state: int) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _record_path(output: StrPath) -> Path:
    return Path(output).with_name(f".{Path(output).name}.json")


def _merged(origins: list[Origin]) -> Origin:
    """Jobs can differ, as on a cluster of unlike nodes. Such a value becomes {"mixed": [...]}."""
    merged: Origin = {}
    for part in origins[0]:
        seen: dict[str, list] = {}
        for origin in origins:
            for key, value in origin[part].items():
                values = value.get("mixed", [value]) if isinstance(value, dict) else [value]
                known = seen.setdefault(key, [])
                known += [each for each in values if each not in known]
        merged[part] = {k: v[0] if len(v) == 1 else {"mixed": v} for k, v in sorted(seen.items())}
    return merged
