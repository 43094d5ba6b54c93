"""Why do the two transitions lie where they do?"""

from mncodes.questions.toolkit.declaration import ANY, Figure, Question, Table, within

CURVES = Table(
    "fixed_points",
    module="curves",
    settings=["seed", "grid.size", "designs.steps"],
    parts=lambda: {name: {"name": name} for name in ("K3-C6-L3", "K2-C4-L2", "design")},
    tolerances=within(1e-4, "p_s", "p_c", "p", "channel_entropy", "uncertainty")
    | within(1e-3, "entropy", "area_entropy")
    | within(ANY, "stable"),
)
AREAS = Table(
    "maxwell",
    needs=["fixed_points"],
    tolerances=within(5e-4, "p_s", "p_fold", "p_c", "p_areas", "left_lobe", "right_lobe")
    | within(2e-3, "entropy_difference"),
)
QUESTION = Question("maxwell", "extensions", [CURVES, AREAS, Figure("maxwell", ["fixed_points"])])
