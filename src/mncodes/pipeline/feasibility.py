"""Rules on a config that involve several keys, and so escape the schema."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mncodes.errors import InputError
from mncodes.pipeline.extensions import chain_of
from mncodes.pipeline.points import CodeSpec, ensemble_from
from mncodes.pipeline.studies import code_in, code_of


def require_feasible(config: dict[str, Any]) -> None:
    if config["run"].lower() == "published":
        raise InputError("run: 'published' is kept for the published results; choose another name")
    if config["ensembles"] and config["run"].lower() == "paper":
        raise InputError("run: a config with its own ensembles needs a run name other than 'paper'")
    for key, code, bias in _codes_in(config):
        with _blaming(key):
            ensemble = ensemble_from(code, bias)
            ensemble.require_ferromagnet()
        if not key.startswith("ensembles") or "tap" in config["methods"]:
            with _blaming("tap.N"):
                ensemble.require_length(config["tap"]["N"])
    _require_feasible_extensions(config["extensions"])


def _codes_in(config: dict[str, Any]) -> Iterator[tuple[str, CodeSpec, float]]:
    for index, entry in enumerate(config["ensembles"]):
        yield f"ensembles[{index}]", code_in(entry), entry.get("bias", 0.5)
    for name in ("fig1a", "fig1b"):
        figure = config[name]
        yield from ((f"{name}.C", code_of(figure, C), 0.5) for C in figure["C"])
        yield f"{name}.inset.C", code_of(figure, figure["inset"]["C"]), 0.5
    yield "fig1a.biased_C", code_of(config["fig1a"], config["fig1a"]["biased_C"]), 0.5


def _require_feasible_extensions(extensions: dict[str, Any]) -> None:
    if max(extensions["finite_size"]["lengths"]) < 10**4:
        raise InputError("extensions.finite_size.lengths: the verdict needs one of 10000 or more")
    coupled = extensions["coupled"]
    if max(coupled["widths"]) > coupled["sections"]:
        raise InputError(
            f"extensions.coupled.widths: none may exceed the {coupled['sections']} sections"
        )
    for index, code in enumerate(coupled["codes"]):
        with _blaming(f"extensions.coupled.codes[{index}]"):
            ensemble_from(chain_of(code)).require_length(code["N"])


@contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
