"""A point: one ensemble on one channel, whose transition is sought. Plain data, fit for params."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from mncodes.channels import Channel, channel_named
from mncodes.ensemble import Ensemble
from mncodes.errors import InputError
from mncodes.transitions.search import Probe, Transition

CodeSpec = dict[str, Any]


def ensemble_from(code: CodeSpec, bias: float = 0.5) -> Ensemble:
    """The keys of `code` choose the family."""
    keys = set(code)
    if keys == {"K", "C", "L"}:
        return Ensemble.regular(**code, bias=bias)
    if keys == {"K", "C", "L", "sections", "width"}:
        return Ensemble.coupled(**code, bias=bias)
    if keys == {"irregular"}:
        return Ensemble.irregular(**_shares_by_weight(code["irregular"]), bias=bias)
    if keys == {"gallager"}:
        return replace(Ensemble.gallager(**_shares_by_weight(code["gallager"])), bias=bias)
    raise InputError(
        "give K, C and L (with sections and width to couple them), or irregular, or gallager; "
        f"found {', '.join(code) or 'nothing'}"
    )


def _shares_by_weight(family: dict[str, list[dict]]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for name, kinds in family.items():
        shares = {
            kind.get("weight") or (kind["K"], kind["L"]): kind.get("share", 1) for kind in kinds
        }
        if len(shares) < len(kinds):
            raise InputError(f"{name} lists a weight twice")
        tables[name] = kinds[0]["weight"] if len(kinds) == 1 and "weight" in kinds[0] else shares
    return tables


def code_name(code: CodeSpec) -> str:
    if "K" in code:
        chain = "-S{sections}-w{width}" if "width" in code else ""
        return f"K{{K}}-C{{C}}-L{{L}}{chain}".format(**code)
    [(family, weights)] = code.items()
    shares = _shares_by_weight(weights)
    if all(isinstance(weight, int) for weight in shares.values()):
        return "{}-{columns}-{rows}".format(family, **shares)
    return (
        f"{family}-{hashlib.sha256(json.dumps(weights, sort_keys=True).encode()).hexdigest()[:8]}"
    )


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
