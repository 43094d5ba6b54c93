"""A point: one ensemble on one channel, whose transition is sought. Plain data, fit for params."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mncodes.channels import Channel, channel_named
from mncodes.ensemble import Ensemble
from mncodes.transitions.search import Probe, Transition

CodeSpec = dict[str, Any]


def ensemble_from(code: CodeSpec, bias: float = 0.5) -> Ensemble:
    return Ensemble.regular(code["K"], code["C"], code["L"], bias)


def code_name(code: CodeSpec) -> str:
    return "K{K}-C{C}-L{L}".format(**code)


class Point(NamedTuple):
    code: CodeSpec
    transition: Transition
    bias: float = 0.5
    channel: str = "bsc"

    @property
    def source_name(self) -> str:
        """Names the code and its messages, which serve every channel."""
        return f"{code_name(self.code)}_bias{self.bias}"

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
        """A row for each solution that one trial's search computed."""
        ensemble = self.ensemble
        described = {
            "method": method,
            **{weight: self.code.get(weight) for weight in "KCL"},
            "bias": self.bias,
            "ensemble": code_name(self.code),
            "channel": self.channel,
            "transition": self.transition,
            "rate": ensemble.rate,
            "information_rate": ensemble.information_rate,
            **{name: trial.get(name) for name in ("trial", "N", "samples", "grid_size", "noise")},
        }
        for p, informed, solution in probes:
            yield described | {
                "p": p,
                "start": "informed" if informed else "blind",
                "sees_truth": informed,
                "branch": solution.branch,
                "overlap": solution.overlap,
                "free_energy": solution.free_energy,
                "iterations": solution.iterations,
                "capped": not solution.converged,
            }
