"""Rules on a config that involve several keys, and so escape the schema."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mncodes.errors import InputError
from mncodes.pipeline.points import CodeSpec, ensemble_from
from mncodes.pipeline.studies import code_in, code_of


def require_feasible(config: dict[str, Any]) -> None:
    if config["run"].lower() == "published":
        raise InputError("run: 'published' is kept for the published results; choose another name")
    if config["ensembles"] and config["run"].lower() == "paper":
        raise InputError("run: a config with its own ensembles needs a run name other than 'paper'")
    for key, code in _codes_in(config):
        with _blaming(key):
            ensemble = ensemble_from(code)
            ensemble.require_ferromagnet()
        with _blaming("tap.N"):
            ensemble.require_length(config["tap"]["N"])


def _codes_in(config: dict[str, Any]) -> Iterator[tuple[str, CodeSpec]]:
    for index, entry in enumerate(config["ensembles"]):
        yield f"ensembles[{index}]", code_in(entry)
    for name in ("fig1a", "fig1b"):
        figure = config[name]
        yield from ((f"{name}.C", code_of(figure, C)) for C in figure["C"])
        yield f"{name}.inset.C", code_of(figure, figure["inset"]["C"])
    yield "fig1a.biased_C", code_of(config["fig1a"], config["fig1a"]["biased_C"])


@contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
