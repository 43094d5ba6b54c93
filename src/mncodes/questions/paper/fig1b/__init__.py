"""Up to which flip rate does K = L = 2 decode from no knowledge?"""

from mncodes.questions.paper.fig1a import code_of, panel, require_panel
from mncodes.questions.toolkit.declaration import Config, Question, Study, keys
from mncodes.transitions.points import METHODS, Point


def points(config: Config) -> list[tuple[str, Point]]:
    codes = [code_of(config["fig1b"], C) for C in config["fig1b"]["C"]]
    return [(method, Point(code, "spinodal")) for method in METHODS for code in codes]


SETTINGS = keys("fig1b", "K", "L", "C")

QUESTION = Question(
    __name__,
    "fig1b",
    [Study("fig1b", points, SETTINGS, in_full=True), *panel("fig1b")],
    lambda config: require_panel(config, "fig1b"),
)
