"""The one rule for validity: a result is current if its record matches its task.

A job leaves a hidden record beside each output, of the task that it really did. Neither a file's
time, nor its folder's name, nor Snakemake's own metadata has any say.

A record of format 2 holds

    task     a hash of `parts`, less the software; with the file's name, it identifies the file
    parts    the job's settings, other params, sources, software, and its inputs' identities
    inputs   a hash of each input's content
    content  a hash of the output
    origin   the settings, versions and sources of this job and all before it, for the provenance

Records are a cache: one of another format, or that cannot be read, counts as none.
"""

import functools
import hashlib
import json
import os
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.basics.fingerprint import behaviours_of, change_times, combined, parse
from mncodes.basics.version import VERSION
from mncodes.formats.files import StrPath, write_text
from mncodes.pipeline.reasons import briefly, changed_parts, changed_settings

FORMAT_VERSION = 2
_KEYS = {"format_version", "task", "parts", "inputs", "content", "origin"}

COMPUTING = ("python", "mncodes", "numpy", "scipy", "numba", "llvmlite", "pandas")
DRAWING = ("matplotlib", "seaborn")

CONDA_ENVIRONMENT = "MNCODES_CONDA_ENVIRONMENT"
"""The variable that holds a hash of the conda environment's file, if jobs run in that. Whoever
plans them has other packages, so the file then stands for their versions."""

Origin = dict[str, dict[str, Any]]
"""The `config`, `versions` and `sources` of a job, and of all jobs before it."""


class Task:
    """All that a job's results depend on: its script, params, software and inputs' identities.

    Among the params, `settings` holds values of the config, `modules` what the script imports by
    name, and `files` a hash of each of the user's files that it rests on. A `caption` is read by
    the report alone, and changes no result.
    """

    def __init__(self, name: str, script: str, params: dict[str, Any], inputs: list[str]) -> None:
        imports = {module: f"from {module} import *" for module in params.get("modules", [])}
        sources, summary = {f"the script {name}.py": parse(script).behaviour}, {}
        for title, text in {name: script, **imports}.items():
            used, summary[title] = _sources_of(text)
            sources |= used
        draws = any(source.endswith(".mplstyle") for source in sources)
        versions = package_versions(COMPUTING + DRAWING if draws else COMPUTING)
        self.settings = json.loads(json.dumps(params.get("settings", {})))  # as a record has them
        files = params.get("files", {})
        self._origin = {
            "config": self.settings,
            "versions": versions | conda_environment(),
            "sources": summary | files,
        }
        others = params.keys() - {"settings", "modules", "files", "caption"}
        work = {
            "settings": self.settings,
            "sources": sources | files,
            "params": {key: _digest(params[key]) for key in others},
            "inputs": inputs,
        }
        self.name = _digest(work)
        self._parts = work | {"software": conda_environment() or versions}

    def identity_of(self, output: StrPath) -> str:
        """What `identity_of` will say of this output, once the task is done."""
        return f"{self.name}/{Path(output).name}"

    def difference(
        self, inputs: Sequence[StrPath], outputs: Iterable[StrPath], earlier: dict[str, Any]
    ) -> str | None:
        """Why one of these outputs is not this task's result, in a few words; None if all are.

        An input or output may since have been deleted, but not changed. The settings of `earlier`
        jobs tell why an input would now come out otherwise, even if it has been deleted.
        """
        for output in filter(os.path.exists, outputs):
            record = record_of(output)
            if not record:
                return "it has no record that this release reads"
            if changed := changed_parts(record["parts"], self._parts):
                return briefly(changed)
            if changed := self._changed_inputs(record, inputs):
                return briefly(changed_settings(record["origin"]["config"], earlier) or changed)
            if record["content"] != _content(output):
                return "it was edited or cut short"
        return None

    def _changed_inputs(self, record: dict[str, Any], inputs: Sequence[StrPath]) -> list[str]:
        if len(inputs) != len(record["inputs"]):
            return [f"it has {len(inputs)} inputs, and had {len(record['inputs'])}"]
        identities = zip(record["parts"]["inputs"], self._parts["inputs"], strict=True)
        return [
            f"the input {path} has changed"
            for path, content, (was, now) in zip(inputs, record["inputs"], identities, strict=True)
            if was != now or _content(path) not in (None, content)
        ]

    def require_unchanged_sources(self, before: dict[str, int]) -> None:
        now = change_times()
        for name in sorted(self._parts["sources"]):
            if before.get(name) != now.get(name):
                raise InputError(f"{name} was changed during the run; start it again")

    def leave_records(self, inputs: Sequence[StrPath], outputs: Iterable[StrPath]) -> None:
        earlier = filter(None, map(origin_of, inputs))
        record = {
            "format_version": FORMAT_VERSION,
            "task": self.name,
            "parts": self._parts,
            "inputs": list(map(_content, inputs)),
            "origin": _merged([self._origin, *earlier]),
        }
        for output in outputs:
            write_text(_record_path(output), json.dumps(record | {"content": _content(output)}))


def identity_of(path: StrPath) -> str:
    """The task that made a file; or its content, if no record vouches for that."""
    record, content = record_of(path), _content(path)
    is_vouched_for = record and record["content"] == content
    return f"{record['task']}/{Path(path).name}" if is_vouched_for else str(content)


def origin_of(path: StrPath) -> Origin:
    """Empty if the file has no record, or has since been replaced, as by a user's own rule."""
    record = record_of(path)
    return record["origin"] if record and record["content"] == _content(path) else {}


def recorded_identity(output: StrPath, place: int) -> str:
    """That of the input at this `place`, when the output was made. Empty if no record tells."""
    with suppress(LookupError):
        return record_of(output)["parts"]["inputs"][place]
    return ""


def record_of(output: StrPath) -> dict[str, Any]:
    """Empty if there is none that can be read."""
    with suppress(OSError, ValueError, AttributeError):
        record = json.loads(_record_path(output).read_bytes())
        if record.keys() == _KEYS and record["format_version"] == FORMAT_VERSION:
            return record
    return {}


@functools.cache
def _sources_of(text: str) -> tuple[dict[str, str], str]:
    """The hash of each file that this Python text uses, and one of the text with them all."""
    used = behaviours_of(parse(text))
    return used, combined(parse(text).behaviour, used)


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]


def run_folders(run: str, paths: Iterable[StrPath]) -> set[Path]:
    """Those that hold any of the paths, after any prefix that an importing workflow gives them."""
    return {folder for p in paths for folder in Path(p).parents if folder.match(f"results/{run}")}


def use_conda_environment(definition: object) -> None:
    """Tell this process and its jobs the content of the environment's file; None without conda."""
    if definition is None:
        os.environ.pop(CONDA_ENVIRONMENT, None)
    else:
        os.environ[CONDA_ENVIRONMENT] = _digest(definition)


def conda_environment() -> dict[str, str]:
    """Its hash, as an entry among versions. Empty without conda."""
    definition = os.environ.get(CONDA_ENVIRONMENT)
    return {"conda_environment": definition} if definition else {}


@functools.cache
def package_versions(names: tuple[str, ...]) -> dict[str, str]:
    running = {"python": platform.python_version(), "mncodes": VERSION}
    versions = {}
    for name in names:
        with suppress(PackageNotFoundError):
            versions[name] = running.get(name) or version(name)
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
