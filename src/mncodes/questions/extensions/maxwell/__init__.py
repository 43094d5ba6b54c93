"""Why do the two transitions lie where they do?"""

from typing import Any

from mncodes.questions.toolkit.declaration import ANY, Figure, Question, Table, within


def of_regular_codes(curves: Any) -> Any:
    """The design's curve is not compared, since another machine may find another design."""
    return curves[curves.ensemble != "design"]


def agreement_of_design(areas: Any) -> Any:
    """Of the design, only the distances from `p_s` and `p_c` are compared."""
    areas, own = areas.copy(), areas.ensemble == "design"
    areas.loc[own, "p_fold"] -= areas.p_s
    areas.loc[own, "p_areas"] -= areas.p_c
    areas.loc[own, ["p_s", "p_c", "left_lobe", "right_lobe"]] = 0
    return areas


CURVES = Table(
    "fixed_points",
    module="curves",
    settings=["seed", "grid.size", "designs.steps"],
    parts=lambda: {name: {"name": name} for name in ("K3-C6-L3", "K2-C4-L2", "design")},
    tolerances=within(1e-4, "p_s", "p_c", "p", "channel_entropy", "uncertainty")
    | within(1e-3, "entropy", "area_entropy")
    | within(ANY, "stable"),
    achieved=of_regular_codes,
)
AREAS = Table(
    "maxwell",
    needs=["fixed_points"],
    tolerances=within(5e-4, "p_s", "p_fold", "p_c", "p_areas", "left_lobe", "right_lobe")
    | within(2e-3, "entropy_difference"),
    achieved=agreement_of_design,
)
QUESTION = Question(__name__, "extensions", [CURVES, AREAS, Figure("maxwell", ["fixed_points"])])
