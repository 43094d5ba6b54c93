"""From a tally of frames to error rates with their intervals."""

from dataclasses import dataclass
from typing import Any

from mncodes.codes.code import Code
from mncodes.simulation.counting import Tally
from mncodes.simulation.intervals import mean_interval


@dataclass(frozen=True)
class ErrorRates:
    """What `simulate` counted. `_low` and `_high` bound each rate's 95% confidence interval.

    >>> rates = mn.simulate(mn.Code.from_checks([[1, 1]]), mn.Erasure(0), frames=100)
    >>> rates.frame_errors, round(rates.frame_error_rate_high, 3)
    (0, 0.036)
    """

    frames: int
    frame_errors: int
    frame_error_rate: float
    frame_error_rate_low: float
    frame_error_rate_high: float
    bit_errors: int
    bit_error_rate: float
    bit_error_rate_low: float
    bit_error_rate_high: float
    mean_iterations: float
    noise: float | None = None
    message_frame_errors: int | None = None
    """These count the message bits alone. For an MN code they repeat the fields above."""
    message_frame_error_rate: float | None = None
    message_frame_error_rate_low: float | None = None
    message_frame_error_rate_high: float | None = None
    message_bit_errors: int | None = None
    message_bit_error_rate: float | None = None
    message_bit_error_rate_low: float | None = None
    message_bit_error_rate_high: float | None = None
    notes: tuple[str, ...] = ()
    """Why frames of this code may fail below its threshold. Each is also issued as a warning."""
    undetected_errors: int | None = None
    """The frame errors whose estimate satisfies every check: the receiver takes them for right."""

    def __repr__(self) -> str:
        return (
            f"ErrorRates(noise={self.noise}, {self.frame_errors} errors in {self.frames} frames, "
            f"bit_error_rate={self.bit_error_rate:.3g})"
        )

    def counts(self) -> dict[str, Any]:
        """For a table of an MN code that has its own column for the noise."""
        left_out = ("noise", "message_", "notes", "undetected")
        return {name: value for name, value in vars(self).items() if not name.startswith(left_out)}


def rates_of(tally: Tally, code: Code) -> ErrorRates:
    """The rates of a tally that was taken on this code, or on codes of its size."""
    failures = tally.failures.items()
    in_scored = [(failure.wrong_bits, frames) for failure, frames in failures]
    in_message = [(failure.wrong_message_bits, frames) for failure, frames in failures]
    of_message = rate_fields(tally.frames, in_message, code.message_bits)
    return ErrorRates(
        frames=tally.frames,
        mean_iterations=tally.iterations / tally.frames,
        undetected_errors=tally.failed_with(lambda failure: failure.converged),
        **rate_fields(tally.frames, in_scored, code.anatomy.scored.size),
        **{f"message_{name}": value for name, value in of_message.items()},
    )


def rate_fields(frames: int, failures: list[tuple[int, int]], bits: int) -> dict[str, Any]:
    """The counts, rates and intervals of frame errors and bit errors, in frames of so many `bits`.

    `failures` has pairs of a number of wrong bits, and of the frames that had so many.
    """
    bits = max(bits, 1)  # a code may have no message at all
    frame_errors = sum(count for wrong, count in failures if wrong)
    bit_errors = sum(count * wrong for wrong, count in failures)
    squares = sum(count * wrong**2 for wrong, count in failures)
    frame_low, frame_high = mean_interval(frames, frame_errors, frame_errors)
    # Bit errors come in bursts, so the independent values are each frame's share of wrong bits.
    bit_low, bit_high = mean_interval(frames, bit_errors / bits, squares / bits**2)
    return {
        "frame_errors": frame_errors,
        "frame_error_rate": frame_errors / frames,
        "frame_error_rate_low": frame_low,
        "frame_error_rate_high": frame_high,
        "bit_errors": bit_errors,
        "bit_error_rate": bit_errors / (frames * bits),
        "bit_error_rate_low": bit_low,
        "bit_error_rate_high": bit_high,
    }
