"""The constructions by which a code can be drawn. This file is quick to import."""

from mncodes.basics.errors import InputError, require_instance, shown
from mncodes.ensemble import Ensemble

CONSTRUCTIONS = ("random", "peg")


def require_construction(ensemble: Ensemble, construction: str, lifted: bool = False) -> None:
    """Raises an `InputError` unless `draw_code` can draw from the `ensemble` in this way.

    `lifted` asks for a long code that is made by doubling a short one again and again.
    Both constructions serve every ensemble. A length that is out of reach is refused by the draw.
    """
    require_instance("ensemble", ensemble, Ensemble, "Ensemble.regular(K, C, L)")
    if not isinstance(construction, str) or construction not in CONSTRUCTIONS:
        raise InputError(
            f"construction must be {' or '.join(CONSTRUCTIONS)}, not {shown(construction)}"
        )
    if construction == "peg" and lifted:
        raise InputError(
            "a code cannot be both lifted and of construction peg, since lifts are random; "
            "leave out one of the two"
        )
