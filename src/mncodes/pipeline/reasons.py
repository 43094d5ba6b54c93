"""Why a job runs again: what differs between its record and its task, in a few words."""

from typing import Any

_LONGEST_PHRASE, _MOST_PHRASES = 70, 3
"""In characters, and in number: a reason should fit a line or two."""


def changed_parts(was: dict[str, Any], now: dict[str, Any]) -> list[str]:
    """A phrase for each setting, package and source that differs; or else for each other param."""

    def differing(part: str) -> list[tuple[str, Any, Any]]:
        names = sorted(was[part].keys() | now[part].keys())
        values = ((name, was[part].get(name), now[part].get(name)) for name in names)
        return [(name, old, new) for name, old, new in values if old != new]

    phrases = []
    for name, old, new in differing("settings") + differing("software"):
        in_full = f"{name} was {old} and is {new}"
        is_readable = len(in_full) <= _LONGEST_PHRASE and None not in (old, new)
        phrases.append(in_full if is_readable else f"{name} has changed")
    # An edit comes before the modules that it has begun or ceased to import.
    sources = sorted(differing("sources"), key=lambda source: None in source)
    phrases += [f"{name} has changed" for name, _, _ in sources]
    return phrases or [f"the param {name} has changed" for name, _, _ in differing("params")]


def briefly(phrases: list[str]) -> str:
    shown, others = phrases[:_MOST_PHRASES], len(phrases) - _MOST_PHRASES
    return "; ".join(shown) + (f"; and {others} more" if others > 0 else "")
