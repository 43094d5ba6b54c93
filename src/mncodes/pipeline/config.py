"""The settings of a run: the defaults, overlaid with the user's files and checked."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, reduce
from pathlib import Path
from typing import Any

import yaml

from mncodes.basics.errors import InputError, blaming
from mncodes.ensemble.protographs import require_base_size
from mncodes.formats.files import StrPath
from mncodes.formats.schema import conform
from mncodes.formats.yaml_text import NOTHING, Allowance, parse_yaml, read_yaml
from mncodes.pipeline.job_counts import require_few_parts, require_few_trials
from mncodes.questions.catalogue import QUESTIONS

Config = dict[str, Any]

_HOW_TO_READ = ("format", "variable", "transpose")
"""Keys beside a `base` that names a file."""


def load_config(
    root: Path, files: Iterable[StrPath] = (), overrides: Mapping | None = None
) -> Config:
    """`root` is the folder of the Snakefile. Groups merge key by key; a list replaces a list."""
    defaults, schema = _defaults_and_schema(root)
    layers: list[tuple[Mapping, Path]] = [(_settings_in(file), Path(file).parent) for file in files]
    layers.append((overrides or {}, Path()))
    merged = reduce(_overlay, (layer for layer, _ in layers), defaults)
    with blaming("config"):
        Allowance().admit(merged)
        if isinstance(merged["run"], float):
            raise InputError(f"run: {merged['run']} was read as a number; put the name in quotes")
        if isinstance(merged["ensembles"], list):
            # A list replaces a list, so all entries come from the last layer that has any.
            folders = [Path(), *(folder for layer, folder in layers if "ensembles" in layer)]
            allowance = Allowance()  # one for all the files that the entries name
            merged["ensembles"] = [
                allowance.admit(_whole_entry(entry, folders[-1], schema))
                for entry in merged["ensembles"]
            ]
        config = conform(merged, schema)
        if config["run"].lower() == "published":
            raise InputError("run: 'published' is kept for the published results; choose another")
        require_few_parts(config)
        for question in QUESTIONS:
            question.require(config)
        require_few_trials(config)
        _require_readable(config["error_rates"]["matrices"])
    return config


def load_ensemble(root: Path, text: str) -> Config:
    """One entry of the config's `ensembles`, from YAML text or the name of a file."""
    schema = _defaults_and_schema(root)[1]
    entry = _whole_entry(text if _is_file(text) else parse_yaml(text, "--ensemble"), Path(), schema)
    with blaming("--ensemble"):
        return conform(entry, schema["properties"]["ensembles"]["items"])


def _settings_in(file: StrPath) -> Config:
    settings = read_yaml(file)
    if not isinstance(settings, dict):
        raise InputError(f"{file}: a config must be lines of `key: value`")
    return settings


def _whole_entry(entry: Any, folder: Path, schema: Config) -> Any:
    """With the content of each file that it names. `folder` is that of the YAML that holds it."""
    if isinstance(entry, str):
        entry, folder = read_yaml(entry), Path(entry).parent
    if isinstance(entry, list) and len(entry) == 1:  # as it stands in a config, with its dash
        entry = entry[0]
    protograph = entry.get("protograph") if isinstance(entry, dict) else None
    if not isinstance(protograph, dict):
        return entry
    base = protograph.get("base")
    if isinstance(base, list):  # before the schema takes seconds over its entries
        require_base_size(sum(len(row) for row in base if isinstance(row, list)))
    if isinstance(base, str | Path):
        of_matrix = schema["properties"]["error_rates"]["properties"]["matrices"]["items"]
        stated = {key: value for key, value in protograph.items() if key in _HOW_TO_READ}
        others = {key: value for key, value in protograph.items() if key not in _HOW_TO_READ}
        with blaming("protograph"):
            stated = conform(stated, {"properties": of_matrix["properties"]})
        with blaming("protograph.base"):
            base = _base_in_file(str(base), folder, stated)
        return entry | {"protograph": others | {"base": base}}
    return entry


def _require_readable(matrices: list[Config]) -> None:
    """Before any job starts, since Snakemake deletes the old results of a job that then fails."""
    for entry in matrices:
        # The matrix readers load scipy, which other configs need not wait for.
        from mncodes.formats.matrices.matrix_files import matrix_in_file

        with blaming("error_rates.matrices"):
            matrix_in_file(entry)


def _base_in_file(name: str, folder: Path, stated: Config) -> list[list[int]]:
    from mncodes.formats.matrices.matrix_files import read_base

    for path in (folder / name, Path(name)):
        if _is_file(str(path)):
            return read_base(path, **stated)
    places = "the working folder" if folder == Path() else f"{folder} or the working folder"
    where = "" if Path(name).is_absolute() else f" in {places}"
    raise InputError(
        f"no file {name!r}{where}; give a file's name, or a list of rows such as [[1, 2], [2, 1]]"
    )


def typed_overrides(arguments: Iterable[str]) -> Config:
    """From `--config key=value` as it was typed; Snakemake would turn the name 1.10 into 1.1."""
    pairs = (argument.partition("=") for argument in arguments)
    layers = ({key: parse_yaml(text, f"--config {key}") if text else ""} for key, _, text in pairs)
    return reduce(_overlay, layers, {})


@cache
def _defaults_and_schema(root: Path) -> tuple[Config, Config]:
    schema = yaml.safe_load((root / "workflow" / "schemas" / "config.schema.yaml").read_bytes())
    return read_yaml(root / "config" / "config.yaml"), schema


def _overlay(base: Config, changes: Mapping) -> Config:
    merged = dict(base)
    for key, value in changes.items():
        # As when all lines below `tap:` are commented out.
        if (isinstance(base.get(key), dict) or base.get(key) == []) and value in NOTHING:
            continue
        both_groups = isinstance(value, Mapping) and isinstance(base.get(key), dict)
        merged[key] = _overlay(base[key], value) if both_groups else value
    return merged


def _is_file(text: str) -> bool:
    with suppress(OSError):  # YAML text may be too long for a name
        return Path(text).is_file()
    return False
