"""What do the user's own ensembles reach?"""

from itertools import product
from typing import Any

from mncodes.basics.errors import InputError, blaming
from mncodes.ensemble.spelling import code_in, code_name
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Study
from mncodes.questions.user import error_rates, solutions
from mncodes.transitions.methods import method_for
from mncodes.transitions.points import METHODS, Point, by_method, require_point


def points(config: Config) -> list[tuple[str, Point]]:
    own = [
        point_in(entry, transition)
        for entry in config["ensembles"]
        if _has_thresholds(entry)
        for transition in ("spinodal", "thermodynamic")
    ]
    return by_method(product(_methods(config), own))


def _methods(config: Config) -> list[str]:
    """A study's thresholds are those of the right prior."""
    return [method_for(own, 1, METHODS) for own in solutions.stated_methods(config["methods"])]


def point_in(entry: Config, transition: Any) -> Point:
    return Point(code_in(entry), transition, entry.get("bias", 0.5), entry.get("channel", "bsc"))


def _has_thresholds(entry: Config) -> bool:
    ensemble = point_in(entry, "spinodal").ensemble
    try:
        ensemble.require_ferromagnet()
    except InputError:
        return False
    return True


def require(config: Config) -> None:
    if (config["ensembles"] or config["error_rates"]["matrices"]) and config[
        "run"
    ].lower() == "paper":
        raise InputError("run: a config with its own codes needs a run name other than 'paper'")
    N = config["tap"]["N"] if "tap" in _methods(config) else None
    asks_for_more = error_rates.is_wanted(config) or solutions.is_wanted(config)
    named: Config = {}
    for index, entry in enumerate(config["ensembles"]):
        # An ensemble without thresholds still has solutions, and error rates whose notes say why.
        with blaming(f"ensembles[{index}]"):
            needs_thresholds = _has_thresholds(entry) or not asks_for_more
        if needs_thresholds:
            require_point(point_in(entry, "spinodal"), f"ensembles[{index}]", N)
        if named.setdefault(code_name(code_in(entry)), code_in(entry)) != code_in(entry):
            raise InputError(f"ensembles[{index}]: another ensemble has this name")


QUESTION = Question(
    __name__,
    "study",
    [Study("study", points, ["ensembles", "methods"]), Figure("study", ["study", "shannon"])],
    require,
    lambda config: any(_has_thresholds(entry) for entry in config["ensembles"]),
)
