"""How close to Shannon's limit can an MN code be brought, at every rate?"""

from dataclasses import replace

from mncodes.basics.errors import InputError
from mncodes.questions.extensions.designs import achievements
from mncodes.questions.toolkit.declaration import (
    ANY,
    Config,
    Figure,
    Files,
    Question,
    Table,
    keys,
    within,
)
from mncodes.questions.toolkit.tolerances import ERROR_RATES

_WHICH = keys("designs", "rates", "gaussian_rates")
_LENGTHS = ["designs.equal_length.lengths"]

EQUAL_LENGTH = ("awgn", 1 / 2)
"""The channel and rate at which codes of one length are compared."""
RIVALS = {
    "design": "design",
    "AR4JA": "AR4JA",
    "K2-C4-L2": "(2,4,2)",
    "gallager-3-6": "Gallager (3,6)",
}


def name_of(channel: str, rate: float, N: int | None = None) -> str:
    return f"{channel}-rate{rate:.4g}" + (f"-N{N}" if N else "")


def designs_of(rates: list[float], gaussian_rates: list[float]) -> dict[str, Config]:
    asked = [*(("bsc", rate) for rate in rates), *(("awgn", rate) for rate in gaussian_rates)]
    return {name_of(channel, rate): {"channel": channel, "rate": rate} for channel, rate in asked}


def lengths_of(lengths: list[int]) -> dict[str, Config]:
    return {f"N{N}": {"N": N} for N in lengths}


def rivals_of(lengths: list[int]) -> dict[str, Config]:
    return {f"N{N}-{name}": {"N": N, "name": name} for N in lengths for name in RIVALS}


def file_names(config: Config) -> list[str]:
    own = config["designs"]
    names = [*designs_of(own["rates"], own["gaussian_rates"])]
    names += [name_of(*EQUAL_LENGTH, N) for N in own["equal_length"]["lengths"]]
    return [f"{name}.yaml" for name in names]


def require(config: Config) -> None:
    own = config["designs"]
    if own["floor"]["rate"] not in own["rates"]:
        raise InputError("designs.floor.rate: must be one of designs.rates")
    asked = (own["rates"], own["gaussian_rates"])
    if len(designs_of(*asked)) < sum(map(len, asked)):
        raise InputError("designs: two rates agree to four digits")


DESIGNS = Table(
    "designs",
    settings=["seed", "designs.steps"],
    parts=designs_of,
    split_by=_WHICH,
    tolerances=within(3e-3, "p_s", "efficiency", "p_practical")
    | within(0.02, "gap_db", "ar4ja_gap_db")
    | {"redundancy": 0.01, "plain_p_s": 5e-4}
    | within(ANY, "ones_a_bit", "entry", "pays_from", "notes"),
)
DECODING = Table(
    "design_decoding",
    module="decoding",
    settings=["seed", *keys("designs", "N", "frames", "efficiencies")],
    needs=["designs"],
    parts=lambda rates: designs_of(rates, []),
    split_by=_WHICH[:1],
    tolerances={"efficiency": 0.015},
    achieved=achievements.highest_efficiency,
)
FLOOR = Table(
    "design_floor",
    module="floor",
    settings=["seed", *keys("designs.floor", "rate", "N", "frames", "frame_errors")],
    needs=["designs"],
    parts=lambda flip_rates: {f"p{p}": {"p": p} for p in flip_rates},
    split_by=["designs.floor.flip_rates"],
    tolerances={"p": 0.002, "frame_error_rate": 5e-4},
    achieved=achievements.waterfall_and_floor,
)
BASELINE = replace(
    FLOOR,
    name="floor_baseline",
    module="floor_baseline",
    needs=[],
    tolerances=ERROR_RATES | within(ANY, "frames", "nearly_right"),
    achieved=None,
)
SHORT = Table(
    "short_designs",
    module="short",
    settings=["seed", "designs.steps"],
    parts=lengths_of,
    split_by=_LENGTHS,
    tolerances={"ebn0_db": 0.12},
    achieved=achievements.confirmed_noise,
)
EQUAL = Table(
    "equal_length",
    module="equal_length",
    settings=["seed", *keys("designs.equal_length", "frames", "frame_errors")],
    needs=["short_designs"],
    parts=rivals_of,
    split_by=_LENGTHS,
    tolerances={"ebn0_db": 0.1},
    achieved=achievements.waterfalls,
)
QUESTION = Question(
    __name__,
    "designs",
    [
        DESIGNS,
        DECODING,
        FLOOR,
        BASELINE,
        SHORT,
        EQUAL,
        Files("ensembles", ["designs", "short_designs"], file_names),
        Figure("equal_length", ["equal_length"], module="equal_length_plot"),
        Figure("designs", ["designs", "design_decoding", "phase_diagram", "shannon"]),
        Figure("design_floor", ["design_floor", "floor_baseline"], module="floor_plot"),
    ],
    require,
)
