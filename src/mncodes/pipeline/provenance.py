"""provenance.json: the settings, sources and package versions that computed each table."""

import functools
import json
import operator
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from mncodes.formats.files import StrPath, write_text
from mncodes.pipeline.records import (
    COMPUTING,
    DRAWING,
    Origin,
    conda_environment,
    package_versions,
    record_of,
)

FORMAT_VERSION = 1


def setting(config: dict[str, Any], key: str) -> Any:
    """The value of a key such as `tap.N`."""
    return functools.reduce(operator.getitem, key.split("."), config)


def by_last_name(settings: dict[str, Any]) -> dict[str, Any]:
    """As a question's functions take them: `N` for `tap.N`."""
    return {key.rpartition(".")[2]: value for key, value in settings.items()}


def write_provenance(path: StrPath, config: dict[str, Any], tables: Iterable[StrPath]) -> None:
    """`outdated` names the tables that this config and these versions did not compute."""
    records = {
        Path(table).name: record_of(table).get("origin") for table in sorted(tables, key=str)
    }
    if conda_environment():  # this process may have other packages than the jobs
        versions = package_versions(("mncodes", "snakemake")) | conda_environment()
    else:
        versions = package_versions((*COMPUTING, *DRAWING, "snakemake"))
    provenance = {
        "format_version": FORMAT_VERSION,
        "seed": config["seed"],
        "versions": versions,
        "config": config,
        "outdated": [name for name, own in records.items() if not _agrees(own, config, versions)],
        "tables": records,
    }
    write_text(path, json.dumps(provenance, indent=2) + "\n")


def describe_run(folder: StrPath, config: dict[str, Any]) -> None:
    write_provenance(Path(folder, "provenance.json"), config, Path(folder).glob("tables/*.csv"))


def _agrees(record: Origin | None, config: dict[str, Any], versions: dict[str, str]) -> bool:
    if record is None:
        return False
    with suppress(LookupError):
        software = conda_environment() or record["versions"]
        has_settings = all(setting(config, key) == was for key, was in record["config"].items())
        return has_settings and all(versions[name] == record["versions"][name] for name in software)
    return False
