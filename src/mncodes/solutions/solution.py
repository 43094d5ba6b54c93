"""A problem, its solution, and what follows from a sample of beliefs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mncodes.basics.scoring import Score, is_decoded, overlap_of
from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import Equations, Known, Term

_CHANCE = 3
"""Over √n, the overlap that n beliefs may show by chance."""

_NO_ENTROPY = (
    "off Nishimori's condition the energy is not the true message's, so the free energy gives no "
    "entropy"
)


class Problem(NamedTuple):
    """The arguments of `solve` that all methods share, once checked."""

    ensemble: Ensemble
    channel: Channel
    known: float = 0.0
    message_only: bool = False
    field_scale: float = 1.0
    bins: int = 51
    max_iterations: int | None = None

    def start(self, equations: Equations) -> Known:
        """The share of certain messages at the start, for a solver of these equations."""
        if not self.message_only:
            return self.known
        return {
            edge_type: self.known if equations.roles[density] == "message" else 0.0
            for edge_type, density in equations.from_bit.items()
        }

    def edges(self) -> NDArray[np.float64]:
        """Of the bins."""
        return np.linspace(-1, 1, self.bins + 1)

    def histogram(self, values: NDArray) -> NDArray[np.float64]:
        return np.histogram(values, self.bins, (-1, 1))[0] / values.size


@dataclass(frozen=True, eq=False)
class Solution:
    """What `solve` reached, with the truth gauged to +1.

    >>> found = mn.solve(mn.Ensemble.regular(2, 4, 2), mn.BinarySymmetric(0.14))
    >>> found.branch, round(found.entropy, 4)
    ('paramagnetic', 0.1685)
    """

    overlap: float
    """m, the share of scored bits that are right, less the share that are wrong. Of two mirror
    solutions that are equally good, that with m ≥ 0 is given."""
    accuracy: float | None
    """How far the overlap may be from the true solution's. None for TAP: finite codes scatter."""
    magnetisation: float
    """⟨x⟩ of the posterior. It equals `self_overlap` on Nishimori's condition."""
    self_overlap: float
    """q = ⟨x²⟩ of the posterior."""
    free_energy: float
    """−ln Z / N, in nats a message bit. Infinite fields, as on erasures, are left out."""
    entropy: float | None
    """In bits a message bit; negative where the solution is metastable. None for a wrong prior."""
    branch: str
    """`ferromagnetic`, `paramagnetic` or `suboptimal`; for a wrong prior also `spin glass`."""
    iterations: int
    converged: bool
    """False if the run met its cap. The other fields then describe its last step."""
    notes: tuple[str, ...]
    """Reasons for care. Each is also issued as a warning."""
    history: pd.DataFrame = field(repr=False)
    """`overlap`, `magnetisation` and `self_overlap` after each `iteration`."""
    distributions: pd.DataFrame = field(repr=False)
    """The `share` of each bin on [−1, 1], by its centre `value`, for each `distribution`: `pi` and
    `pi_hat` from and to the punctured bits, `rho` and `rho_hat` for the sent ones, `posterior`."""

    def numbers(self) -> dict[str, Any]:
        """Every field but the two tables."""
        return {own.name: getattr(self, own.name) for own in fields(self) if own.repr}


class Order(NamedTuple):
    """The order parameters of the scored bits' posteriors x."""

    overlap: float
    magnetisation: float
    self_overlap: float

    @classmethod
    def of(cls, beliefs: NDArray) -> "Order":
        x = beliefs.astype(np.float64)
        return cls(overlap_of(beliefs), float(x.mean()), float(np.square(x).mean()))

    def mirrored(self) -> "Order":
        return Order(0.0 - self.overlap, 0.0 - self.magnetisation, self.self_overlap)


def pooled_edges(equations: Equations) -> dict[str, list[Term]]:
    """The densities that make up each distribution of messages, with their numbers of edges."""
    pools: dict[str, list[Term]] = {}
    for role, name in (("message", "pi"), ("noise", "rho")):
        own = [edge for edge in equations.edge_terms if equations.roles[edge.inputs[0]] == role]
        if own:
            pools[name] = [Term(edge.weight, edge.inputs[:1]) for edge in own]
            pools[f"{name}_hat"] = [Term(edge.weight, edge.inputs[1:]) for edge in own]
    return pools


def solution_of(
    problem: Problem,
    score: Score,
    order: Order,
    field_energy: float,
    history: Sequence[Order],
    histograms: Mapping[str, NDArray],
    sample_size: float = math.inf,
) -> Solution:
    """One run as a solution, whose accuracy is still open.

    `field_energy` is the true message's energy, and `sample_size` counts the beliefs of `order`.
    """
    is_matched, notes, branch = problem.field_scale == 1, [], score.branch
    is_uninformed = abs(order.overlap) < max(0.01, _CHANCE / math.sqrt(sample_size))
    if is_uninformed and order.self_overlap > 0.01 and not score.ferromagnetic:
        # With the right prior only a finite code is sure without being right.
        branch = "suboptimal" if is_matched else "spin glass"
    elif score.ferromagnetic and not (is_matched or is_decoded(order.self_overlap)):
        branch = "suboptimal"  # a timid prior can have nearly every sign right, and no bit sure
    if not is_matched:
        notes.append(_NO_ENTROPY)
    if not score.converged:
        notes.append(f"the run met its cap of {score.iterations:,} iterations, and is not at rest")
    edges = problem.edges()
    centres = ((edges[:-1] + edges[1:]) / 2).round(12) + 0.0
    steps = pd.DataFrame(history, columns=list(Order._fields), dtype=float)
    steps.insert(0, "iteration", np.arange(1, len(steps) + 1))
    return Solution(
        **order._asdict(),
        accuracy=None,
        free_energy=score.free_energy,
        entropy=float(field_energy - score.free_energy) / math.log(2) if is_matched else None,
        branch=branch,
        iterations=score.iterations,
        converged=score.converged,
        notes=tuple(notes),
        history=steps,
        distributions=pd.DataFrame(
            {
                "distribution": np.repeat(list(histograms), problem.bins),
                "value": np.tile(centres, len(histograms)),
                "share": np.concatenate(list(histograms.values())),
            }
        ),
    )


def anywhere(overlap: float) -> float:
    """The accuracy of an overlap whose true value could be anything from 0 to 1."""
    return max(overlap, 1 - overlap)
