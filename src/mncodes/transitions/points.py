"""A point: one ensemble on one channel, whose transition is sought. Plain data, fit for params."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from mncodes.basics.errors import blaming
from mncodes.channels import Channel, channel_named
from mncodes.ensemble import Ensemble
from mncodes.ensemble.spelling import CodeSpec, code_name, ensemble_from
from mncodes.transitions.search import Probe, Transition

METHODS = ("tap", "monte_carlo", "grid")


class Point(NamedTuple):
    """Which transition to seek, for which ensemble and on which channel."""

    code: CodeSpec
    """The ensemble as a config spells it, such as {"K": 3, "C": 6, "L": 3}."""
    transition: Transition
    bias: float = 0.5
    """The chance that a message bit is 1."""
    channel: str = "bsc"

    @property
    def code_name(self) -> str:
        """Names the ensemble, in file names and tables."""
        return code_name(self.code)

    @property
    def source_name(self) -> str:
        """Names the code and its messages, which serve every channel."""
        return f"{self.code_name}_bias{self.bias}"

    @property
    def name(self) -> str:
        return f"{self.source_name}_{self.channel}_{self.transition}"

    @property
    def ensemble(self) -> Ensemble:
        return ensemble_from(self.code, self.bias)

    @property
    def channel_kind(self) -> type[Channel]:
        return channel_named(self.channel)

    def rows(self, method: str, probes: list[Probe], **trial: Any) -> Iterator[dict[str, Any]]:
        """A row of the table of solutions for each of the `probes` of one search.

        `method` is one of `METHODS`. `trial` gives those of these columns that it has: `trial` (the
        search's number), `N` (the code's message bits), `samples` (a population's members),
        `grid_size`, and `noise` (how TAP drew its noise). The others stay empty, as do K, C and L
        where the ensemble names none. `sees_truth` says whether the start knew true bits, and
        `capped` whether the cap on iterations cut the run short.
        """
        ensemble = self.ensemble
        described = {
            "method": method,
            **{weight: self.code.get(weight) for weight in "KCL"},
            "bias": self.bias,
            "ensemble": self.code_name,
            "channel": self.channel,
            "transition": self.transition,
            "rate": ensemble.rate,
            "information_rate": ensemble.information_rate,
            **{name: trial.get(name) for name in ("trial", "N", "samples", "grid_size", "noise")},
        }
        for probe in probes:
            solution = probe.solution
            yield described | {
                "p": probe.p,
                "start": probe.start,
                "sees_truth": probe.start != "blind",
                "branch": solution.branch,
                "overlap": solution.overlap,
                "free_energy": solution.free_energy,
                "iterations": solution.iterations,
                "capped": not solution.converged,
            }


def by_method(pairs: Iterable[tuple[str, Point]]) -> list[tuple[str, Point]]:
    """Each pair of a method and a point once, in the order of `METHODS`."""
    distinct = {(method, point.name): (method, point) for method, point in pairs}
    return sorted(distinct.values(), key=lambda pair: METHODS.index(pair[0]))


def require_point(point: Point, key: str, N: int | None) -> None:
    """Raises an InputError unless the point has a transition, and a code with N message bits.

    The error names the config's `key` at which the point stands. N is None if no code is drawn.
    """
    with blaming(key):
        point.ensemble.require_ferromagnet()
    if N:
        with blaming("tap.N"):
            point.ensemble.require_length(N)
