"""Environment variables that were set for other programs, and that would stop ours."""

import os


def drop_foreign_settings() -> None:
    """For a process that is all ours, a command or a job, before it imports numba or Matplotlib."""
    # Figures go to files. A notebook names a backend that only its own Python may have.
    os.environ.pop("MPLBACKEND", None)
    # This serves to debug one's own functions. Our kernels run only as compiled code.
    os.environ.pop("NUMBA_DISABLE_JIT", None)


def drop_unusable_thread_count() -> None:
    """numba cannot be imported with fewer than one thread. Without a count, it takes every core."""
    count = os.environ.get("NUMBA_NUM_THREADS", "").strip()
    if not count.isdecimal() or int(count) == 0:
        os.environ.pop("NUMBA_NUM_THREADS", None)
