"""What a design is, and its file."""

from dataclasses import dataclass, field
from typing import Any

import yaml

from mncodes.channels import channel_named
from mncodes.designer.regular import length_that_pays
from mncodes.ensemble import Ensemble
from mncodes.formats.files import StrPath, write_text
from mncodes.tap.decoder import thread_count


@dataclass(frozen=True)
class Design:
    """What `design` found. Noise levels are a flip rate, an erasure rate or sigma.

    >>> found = mn.design(0.25, "bec", max_weight=24, steps=2)
    >>> found.save("mine.yaml")
    >>> round(found.ensemble.rate, 6), found.stability
    (0.25, None)
    """

    ensemble: Ensemble = field(repr=False)
    channel: str
    rate: float
    spinodal: float
    """The most noise at which it decodes from no knowledge, at infinite length. It comes from finer
    grids than the search used, and is 0 if they found none."""
    shannon: float
    """The noise at which the channel's capacity is the rate."""
    efficiency: float
    """The rate over the capacity at the spinodal."""
    stability: float | None
    """The noise beyond which the true message is unstable. None if it is stable at any noise."""
    practical_noise: float
    """Up to this, it decodes from no knowledge within `iterations` of flooding."""
    iterations: int
    entry: dict[str, Any] = field(repr=False)
    """The ensemble, as one of a config's `ensembles`."""
    seed: int = 0
    redundancy: float | None = None
    """1 − rate, over the least possible at the spinodal. At high rates it says more."""
    plain: str | None = None
    """The best regular MN or Gallager code of the rate: at infinite length, or at `N`."""
    plain_spinodal: float | None = None
    N: int | None = None
    """The message length of the drawn codes on which the fields below were measured."""
    noise: float | None = None
    """Where the search expected a frame error rate of 10⁻³."""
    frames: int | None = None
    frame_errors: int | None = None
    """What fresh codes then lost there, with 200 layered iterations."""
    frame_error_rate_low: float | None = None
    frame_error_rate_high: float | None = None
    """The 95% interval of the mean over the ensemble's codes. A single code may lie outside it."""
    plain_frame_error_rate: float | None = None
    """Of one drawn regular code at that noise, with `N` message bits but at most 40,000."""
    best_noise: float | None = None
    """About the most noise at which any code of this size can reach 10⁻³: the normal approximation,
    or an exact bound where that allows less."""
    notes: tuple[str, ...] = ()
    """Reasons for care. Each is also issued as a warning."""

    def pays_from(self, threads: int | None = None) -> int | None:
        """The length from which drawn codes beat the regular ones, at 1 failed frame in 100.

        It is measured, on all cores or so many `threads`, for lengths that double from 250 to
        16,000. They must clearly win at that length and at every longer one. None unless they win
        at both 8,000 and 16,000.
        """
        channel = channel_named(self.channel)
        return length_that_pays(self.ensemble, channel, self.seed, thread_count(threads))

    def save(self, path: StrPath) -> None:
        """Write the file that `--ensemble` and a config's `ensembles` read."""
        write_text(path, text_of(self.entry, self.rate, self.spinodal, self.N))


def text_of(entry: dict[str, Any], rate: float, spinodal: float, N: int | None = None) -> str:
    """A design's file: a heading with its figures, then the config's `entry` as YAML.

    `N` is the length of the codes that were drawn, which may be less than was asked for.
    """
    threshold = f"its spinodal at {spinodal:.4f}" if spinodal else "no spinodal found"
    heading = f"# An MN ensemble of rate {rate:.6g}, with {threshold}.\n"
    if N:
        heading += f"# Measured on codes of N = {N}.\n"
    return heading + yaml.safe_dump(entry, default_flow_style=None, sort_keys=False)
