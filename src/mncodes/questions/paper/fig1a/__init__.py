"""Up to which flip rate does the true message have the lowest free energy?"""

from itertools import product

from mncodes.questions.toolkit.declaration import Config, Figure, Question, Study, Table, keys
from mncodes.transitions.points import METHODS, Point, by_method, require_point


def points(config: Config) -> list[tuple[str, Point]]:
    panel = config["fig1a"]
    unbiased = [Point(code_of(panel, C), "thermodynamic") for C in panel["C"]]
    biased = [Point(code_of(panel, panel["biased_C"]), "thermodynamic", f) for f in panel["biases"]]
    return by_method([*product(("tap", "grid"), unbiased), *product(METHODS, biased)])


def code_of(panel: Config, C: int) -> Config:
    return {"K": panel["K"], "C": C, "L": panel["L"]}


def require_panel(config: Config, name: str) -> None:
    panel = config[name]
    weights = {"inset.C": panel["inset"]["C"], "biased_C": panel.get("biased_C", panel["C"][0])}
    for key, C in [*(("C", C) for C in panel["C"]), *weights.items()]:
        require_point(Point(code_of(panel, C), "spinodal"), f"{name}.{key}", config["tap"]["N"])


def panel(name: str) -> list[Table | Figure]:
    """A panel of Fig. 1, and the tables of its inset."""
    settings, marks, inset = (keys(name, "K", "L", "inset"), f"{name}_marks", f"{name}_inset")
    return [
        Table(marks, module="fig1a.marks", settings=settings, tolerances={"p": 1e-4}),
        Table(
            inset,
            module="fig1a.inset",
            settings=settings,
            needs={"marks": marks},
            tolerances={"overlap": 0.001, "free_energy": 1e-5},
        ),
        Figure(
            name,
            {"points": name, "shannon": "shannon", "branches": inset, "marks": marks},
            module="fig1a.plot",
        ),
    ]


SETTINGS = keys("fig1a", "K", "L", "C", "biased_C", "biases")

QUESTION = Question(
    __name__,
    "fig1a",
    [
        Study("fig1a", points, SETTINGS, in_full=True),
        Table("shannon", module="shannon"),
        *panel("fig1a"),
    ],
    lambda config: require_panel(config, "fig1a"),
)
