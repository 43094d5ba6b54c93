"""What do the user's own ensembles reach?"""

from itertools import product
from typing import Any

from mncodes.basics.errors import InputError, blaming
from mncodes.ensemble.spelling import code_in, code_name
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Study
from mncodes.questions.user import error_rates
from mncodes.transitions.points import Point, by_method, require_point


def points(config: Config) -> list[tuple[str, Point]]:
    own = [
        point_in(entry, transition)
        for entry in config["ensembles"]
        if _has_thresholds(entry)
        for transition in ("spinodal", "thermodynamic")
    ]
    return by_method(product(config["methods"], own))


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
    N = config["tap"]["N"] if "tap" in config["methods"] else None
    named: Config = {}
    for index, entry in enumerate(config["ensembles"]):
        # An ensemble without thresholds still has error rates, whose notes then say why.
        with blaming(f"ensembles[{index}]"):
            is_only_simulated = error_rates.is_wanted(config) and not _has_thresholds(entry)
        if not is_only_simulated:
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
