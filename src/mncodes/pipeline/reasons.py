"""Why a job runs again: what differs between its record and its task, in a few words."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

_LONGEST_PHRASE, _MOST_PHRASES = 70, 3
"""In characters, and in number: a reason should fit a line or two."""

_MOST_REASONS = 8
"""Lines of a summary. A reason that names an input may be one job's alone."""


def changed_parts(was: dict[str, Any], now: dict[str, Any]) -> list[str]:
    """A phrase for each setting, package and source that differs; or else for each other param."""

    def differing(part: str) -> list[tuple[str, Any, Any]]:
        names = sorted(was[part].keys() | now[part].keys())
        values = ((name, was[part].get(name), now[part].get(name)) for name in names)
        return [(name, old, new) for name, old, new in values if old != new]

    phrases = [_phrase(*change) for change in differing("settings") + differing("software")]
    # An edit comes before the modules that it has begun or ceased to import.
    sources = sorted(differing("sources"), key=lambda source: None in source)
    phrases += [f"{name} has changed" for name, _, _ in sources]
    return phrases or [f"the param {name} has changed" for name, _, _ in differing("params")]


def changed_settings(was: dict[str, Any], now: dict[str, Any]) -> list[str]:
    """A phrase for each key that both have, with different values."""
    return [_phrase(key, old, now[key]) for key, old in was.items() if now.get(key, old) != old]


def _phrase(name: str, old: Any, new: Any) -> str:
    in_full = f"{name} was {old} and is {new}"
    is_readable = len(in_full) <= _LONGEST_PHRASE and None not in (old, new)
    return in_full if is_readable else f"{name} has changed"


def briefly(phrases: list[str]) -> str:
    shown, others = phrases[:_MOST_PHRASES], len(phrases) - _MOST_PHRASES
    return "; ".join(shown) + (f"; and {others} more" if others > 0 else "")


def summary_of(reasons: Iterable[str]) -> str:
    """A line for each distinct reason, with its number of jobs. Empty if there is none."""
    counts = sorted(Counter(reasons).items(), key=lambda item: (-item[1], item[0]))
    shown, others = counts[:_MOST_REASONS], counts[_MOST_REASONS:]
    if others:
        shown.append(("other reasons", sum(jobs for _, jobs in others)))
    lines = [f"  {jobs} {'job' if jobs == 1 else 'jobs'}: {reason}\n" for reason, jobs in shown]
    return "".join(["Out of date, with all that follows:\n", *lines]) if lines else ""
