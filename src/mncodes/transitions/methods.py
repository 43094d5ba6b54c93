"""Which method serves: the one that the user named, or else the best that can."""

from collections.abc import Sequence

from mncodes.basics.errors import InputError, shown


def method_for(stated: str | None, field_scale: float, choices: Sequence[str]) -> str:
    """The method's name, as a table spells it."""
    if stated is None:
        return "grid" if field_scale == 1 else "monte_carlo"
    method = str(stated).lower().replace("-", "_")
    if method not in choices:
        names = f"{', '.join(choices[:-1])} or {choices[-1]}"
        raise InputError(f"method must be {names}, not {shown(stated)}")
    if method == "grid" and field_scale != 1:
        raise InputError(
            f"the grid holds only on Nishimori's condition, and a field scale of {field_scale:g} "
            "leaves it; choose Monte Carlo, or state no method"
        )
    return method
