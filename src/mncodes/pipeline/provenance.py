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


def write_provenance(
    path: StrPath,
    config: dict[str, Any],
    tables: Iterable[StrPath],
    kept: dict[str, Origin | None] | None = None,
) -> None:
    """`outdated` names the tables that this config and these versions did not compute.

    `kept` has the origins of further tables, by name.
    """
    own = {Path(table).name: record_of(table).get("origin") for table in tables}
    records = dict(sorted(((kept or {}) | own).items()))
    if conda_environment():  # this process may have other packages than the jobs
        versions = package_versions(("mncodes", "snakemake")) | conda_environment()
    else:
        versions = package_versions((*COMPUTING, *DRAWING, "snakemake"))
    provenance = {
        "format_version": FORMAT_VERSION,
        "seed": config["seed"],
        "versions": versions,
        "config": config,
        "outdated": [name for name, was in records.items() if not _agrees(was, config, versions)],
        "tables": records,
    }
    write_text(path, json.dumps(provenance, indent=2) + "\n")


def published_origins(folder: Path) -> dict[str, Origin | None]:
    """Of the tables in a published folder. They have no records, so only its provenance knows."""
    path = folder / "provenance.json"
    origins = json.loads(path.read_bytes())["tables"] if path.exists() else {}
    return {table.name: origins.get(table.name) for table in folder.glob("tables/*.csv")}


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
