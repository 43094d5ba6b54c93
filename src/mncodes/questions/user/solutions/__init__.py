"""Which solution does each start lead to, for the user's own ensembles?"""

from collections import Counter
from itertools import product

from mncodes.basics.errors import InputError, blaming
from mncodes.channels import channel_named
from mncodes.ensemble.spelling import code_in, code_name, ensemble_in
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Table, keys
from mncodes.transitions.methods import method_for
from mncodes.transitions.points import METHODS

SETTINGS = {
    "grid": ["grid.max_iterations"],
    "monte_carlo": ["seed", *keys("monte_carlo", "samples", "max_iterations")],
    "tap": ["seed", *keys("tap", "N", "max_iterations")],
}
"""The keys of the config that a job of each method reads."""


def stated_methods(methods: str | list[str]) -> list[str | None]:
    """The config's `methods` as `method_for` takes them: `auto` states none."""
    return [None] if methods == "auto" else [*methods]


def _runs(
    channel: str, methods: str | list[str], field_scales: list[float], trials: int, starts: int
) -> list[tuple[str, float, range | list[None]]]:
    """Each method and scale that is solved on this channel, with the numbers of its trials."""
    numbers = {"tap": range(trials), "monte_carlo": range(starts)}
    with blaming("solutions.field_scales"):
        scales = dict.fromkeys(map(channel_named(channel).effective_scale, field_scales))
        pairs = [
            (method_for(stated, scale, METHODS), scale)
            for stated, scale in product(stated_methods(methods), scales)
        ]
    return [(method, scale, numbers.get(method, [None])) for method, scale in pairs]


def jobs_of(
    ensembles: list[Config],
    methods: str | list[str],
    noise: list[float],
    known: list[float],
    field_scales: list[float],
    trials: int,
    starts: int,
) -> dict[str, Config]:
    """A job for each solution. Its name and arguments hold nothing of any other."""
    jobs = {}
    for entry in ensembles:
        code, bias, channel = code_in(entry), entry.get("bias", 0.5), entry.get("channel", "bsc")
        folder = f"{code_name(code)}_bias{bias}_{channel}"
        for method, scale, numbers in _runs(channel, methods, field_scales, trials, starts):
            for level, share, trial in product(noise, known, numbers):
                jobs[f"{folder}/{method}_noise{level}_known{share}_scale{scale}_{trial or 0}"] = {
                    "code": code,
                    "bias": bias,
                    "channel": channel,
                    "method": method,
                    "noise": level,
                    "known": share,
                    "field_scale": scale,
                    "trial": trial,
                }
    return jobs


def count_jobs(config: Config) -> int:
    """Without listing any."""
    asked, trials = config["solutions"], (config["tap"]["trials"], config["monte_carlo"]["starts"])
    channels = Counter(entry.get("channel", "bsc") for entry in config["ensembles"])
    return sum(
        ensembles * len(asked["noise"]) * len(asked["known"]) * len(numbers)
        for channel, ensembles in channels.items()
        for *_, numbers in _runs(channel, config["methods"], asked["field_scales"], *trials)
    )


def is_wanted(config: Config) -> bool:
    return bool(config["solutions"]["noise"])


def require(config: Config) -> None:
    asked = config["solutions"]
    if not (asked["noise"] and config["ensembles"]):
        if asked != {"noise": [], "known": [0], "field_scales": [1]}:
            raise InputError("solutions: needs its noise, and a list of ensembles")
        return
    for index, entry in enumerate(config["ensembles"]):
        with blaming(f"solutions.noise: for ensembles[{index}]"):
            channel_named(entry.get("channel", "bsc"))(max(asked["noise"]))
        if "tap" in stated_methods(config["methods"]):
            with blaming(f"tap.N: for ensembles[{index}]"):
                ensemble_in(entry).require_length(config["tap"]["N"])


_SPLIT_BY = [
    *("ensembles", "methods", "tap.trials", "monte_carlo.starts"),
    *keys("solutions", "noise", "known", "field_scales"),
]
SOLUTIONS, DISTRIBUTIONS = (
    Table(name, parts=jobs_of, split_by=_SPLIT_BY, has_own_rule=True)
    for name in ("solutions", "solution_distributions")
)
FIGURE = Figure("solutions", {"solutions": SOLUTIONS.name, "distributions": DISTRIBUTIONS.name})
QUESTION = Question(__name__, "study", [SOLUTIONS, DISTRIBUTIONS, FIGURE], require, is_wanted)
