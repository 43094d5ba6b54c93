"""Can Fig. 1a's transitions be found from no knowledge?"""

from mncodes.basics.errors import InputError
from mncodes.questions.toolkit.declaration import ANY, Config, Figure, Question, Table, keys, within

GROUP = "extensions.blind"


def chains_of(
    K: int, L: int, C: list[int], biased_C: int, biases: list[float]
) -> dict[str, Config]:
    """Each point of Fig. 1a, and two controls. The longest job comes first."""
    codes = [
        ("longer", K, biased_C if biased_C in C else C[0], L, 0.5),
        *(("point", K, weight, L, 0.5) for weight in C),
        *(("point", K, biased_C, L, bias) for bias in biases),
        ("control", 1, 2, 3, 0.5),
    ]
    return {
        "{}-K{}-C{}-L{}-bias{}".format(*code): {"role": code[0], "case": list(code[1:])}
        for code in codes
    }


def require(config: Config) -> None:
    own = config["extensions"]["blind"]
    if own["width"] > own["sections"]:
        raise InputError(f"{GROUP}.width: must not exceed the {own['sections']} sections")


TABLE = Table(
    "blind_transitions",
    settings=["seed", *keys(GROUP, "sections", "width", "checks", "frames", "resolution")],
    parts=chains_of,
    split_by=keys("fig1a", "K", "L", "C", "biased_C", "biases"),
    tolerances=within(1.1e-3, "p_decoded", "p_failed")
    | within(1e-5, "p_uncoupled")
    | within(ANY, "frames", "iterations"),
)
QUESTION = Question(
    __name__, "extensions", [TABLE, Figure("blind", [TABLE.name, "shannon"])], require
)
