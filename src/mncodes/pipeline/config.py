"""The settings of a run: the defaults, overlaid with the user's files and checked."""

from collections.abc import Iterable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

from mncodes.errors import InputError
from mncodes.files import StrPath
from mncodes.pipeline.feasibility import require_feasible
from mncodes.pipeline.schema import conform
from mncodes.pipeline.yaml_text import read_yaml

Config = dict[str, Any]


def load_config(
    root: Path, files: Iterable[StrPath] = (), overrides: Mapping | None = None
) -> Config:
    """`root` is the folder of the Snakefile. Groups merge key by key; a list replaces a list."""
    layers = [read_yaml(path) for path in (root / "config" / "config.yaml", *files)]
    merged = _overlay(reduce(_overlay, layers), overrides or {})
    schema = yaml.safe_load((root / "workflow" / "schemas" / "config.schema.yaml").read_bytes())
    try:
        config = conform(merged, schema)
        require_feasible(config)
    except InputError as error:
        raise InputError(f"config: {error}") from None
    return config


def _overlay(base: Config, changes: Mapping) -> Config:
    merged = dict(base)
    for key, value in changes.items():
        both_groups = isinstance(value, Mapping) and isinstance(base.get(key), dict)
        merged[key] = _overlay(base[key], value) if both_groups else value
    return merged
