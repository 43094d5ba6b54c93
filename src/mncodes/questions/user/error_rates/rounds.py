"""How many jobs a point needs, when it ends at either so many frames or so many errors.

That is not known beforehand. So the jobs go in rounds, and the errors of all rounds so far tell how
many jobs the next one can have without much waste.
"""

import math
from collections.abc import Callable
from itertools import count

from mncodes.basics.errors import InputError

MAX_JOBS = 100_000
"""Of a point, or of a table. Snakemake holds every job in memory while it plans."""

_FEWEST_JOBS = 2
"""Of a round. More would be wasted on a point that ends early; one would leave a core idle."""


def ranges_of_frames(
    frames: int,
    frames_per_job: int,
    frame_errors: int,
    errors_after: Callable[[int], int],
    last_round: int | None = None,
) -> list[range]:
    """Each job's frames, up to the `last_round`, or by default until the point has ended.

    `errors_after` gives the frame errors of all jobs up to a round, counted from 0.
    """
    most = math.ceil(frames / frames_per_job)
    jobs = min(_FEWEST_JOBS, most)
    for number in count():
        if jobs == most or number == last_round or (errors := errors_after(number)) >= frame_errors:
            break
        # The jobs that are still needed even if the rate is at the top of its confidence interval.
        highest_errors_a_job = (errors + 2 * math.sqrt(errors) + 3) / jobs
        needed = math.ceil((frame_errors - errors) / highest_errors_a_job)
        jobs = min(jobs + max(needed, _FEWEST_JOBS), most)
        if jobs > MAX_JOBS:
            raise InputError(
                f"error_rates: a point needs {jobs:,} jobs or more, over the limit of "
                f"{MAX_JOBS:,}; raise frames_per_job, or lower frames"
            )
    firsts = range(0, jobs * frames_per_job, frames_per_job)
    return [range(first, min(first + frames_per_job, frames)) for first in firsts]
