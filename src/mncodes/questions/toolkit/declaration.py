"""What a question declares. Its rules, report entries and column reference follow from it.

Modules are named, not imported, so that planning a run loads no solver and restyling a plot reruns
no simulation. A plain name means a module of the question's folder; `fig1a.plot` is a neighbour's.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from importlib.resources import files
from typing import Any, Literal

Config = dict[str, Any]
Target = Literal["fig1a", "fig1b", "claims", "study", "extensions", "benchmark", "designs"]

Needs = Sequence[str] | Mapping[str, str]
"""Tables to read, each passed under its own name or under the argument that maps to it."""

ANY = math.inf
"""The tolerance of what `check` does not compare, such as a timing."""


@dataclass(frozen=True)
class Table:
    """tables/<name>.csv: the rows that `module.measure(**settings, **needs)` yields."""

    name: str
    _: KW_ONLY
    tolerances: Mapping[str, float] = field(default_factory=dict)
    """What `check` allows. Any other column must agree, and identifies the row."""
    settings: Sequence[str] = ()
    """Keys of the config, such as `claims.N`, each passed under its last name."""
    needs: Needs = ()
    module: str = "measure"
    parts: Callable[..., dict[str, dict[str, Any]]] | None = None
    """Splits long work into named jobs: from the `split_by` settings to each job's arguments."""
    split_by: Sequence[str] = ()
    has_own_rule: bool = False
    """Whether a rule written in workflow/rules makes its parts, so that they are only gathered."""
    judges: Sequence[str] = ()
    """Questions whose claims `measure` takes, as the names of their modules."""
    runs_alone: bool = False
    achieved: Callable[[Any], Any] | None = None
    """For the results of a search, which may end elsewhere on another machine: from the table to
    what it achieves. `check` compares that instead."""


@dataclass(frozen=True)
class Study:
    """tables/<name>.csv: transitions, found by the rules from matrices to free energies."""

    name: str
    points: Callable[[Config], list[tuple[str, Any]]]
    """Pairs of a method and a `Point`."""
    settings: Sequence[str] = ()
    """The keys that `points` reads."""
    in_full: bool = False
    """Whether the tables of trials, free energies and matrices are results too."""

    def keys_in(self, config: Config) -> list[str]:
        """Those that decide which rows its tables have."""
        counts = {"tap": "tap.trials", "monte_carlo": "monte_carlo.starts"}
        methods = {method for method, _ in self.points(config)}
        return [*self.settings, *(key for method, key in counts.items() if method in methods)]


@dataclass(frozen=True)
class Figure:
    """figures/<name>.png and .pdf: what `module.draw(figure, **needs)` draws."""

    name: str
    needs: Needs
    module: str = "plot"


@dataclass(frozen=True)
class Files:
    """A folder of text files: what `module.texts(**needs)` returns, by the `names` for a config."""

    name: str
    needs: Needs
    names: Callable[[Config], list[str]]
    module: str = "files"


@dataclass(frozen=True)
class Question:
    """A folder of `mncodes.questions`. Any claims in its `claims.py` get a verdict.

    Its README.md has a title, and a section for each file: a caption, or the meaning of columns.
    """

    package: str
    """The folder's `__name__`."""
    target: Target
    outputs: Sequence[Study | Table | Figure | Files]
    require: Callable[[Config], None] = lambda config: None
    """Raises an `InputError` for settings that the schema admits but this question cannot use."""
    is_wanted: Callable[[Config], bool] = lambda config: True

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    @cached_property
    def readme(self) -> dict[str, str]:
        return readme_of(self.package)

    def module_path(self, module: str) -> str:
        group = self.package.rpartition(".")[0]
        return f"{group if '.' in module else self.package}.{module}"


def readme_of(package: str) -> dict[str, str]:
    """Each section's text by its heading, and the first heading under "title"."""
    text = files(package).joinpath("README.md").read_text(encoding="utf-8")
    head, *sections = (part.partition("\n") for part in text.split("\n## "))
    return {"title": head[0].lstrip("# ")} | {name: body.strip() for name, _, body in sections}


def keys(group: str, *names: str) -> list[str]:
    return [f"{group}.{name}" for name in names]


def within(tolerance: float, *columns: str) -> dict[str, float]:
    return dict.fromkeys(columns, tolerance)
