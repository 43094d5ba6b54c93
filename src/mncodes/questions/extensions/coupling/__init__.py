"""Does spatial coupling make (3,6,3) decodable?"""

from mncodes.basics.errors import InputError, blaming
from mncodes.ensemble.spelling import chain_of, ensemble_from
from mncodes.questions.toolkit.declaration import ANY, Config, Figure, Question, Table, keys

GROUP = "extensions.coupled"


def require(config: Config) -> None:
    coupled = config["extensions"]["coupled"]
    if max(coupled["widths"]) > coupled["sections"]:
        raise InputError(f"{GROUP}.widths: none may exceed the {coupled['sections']} sections")
    for index, code in enumerate(coupled["codes"]):
        with blaming(f"{GROUP}.codes[{index}]"):
            ensemble_from(chain_of(code)).require_length(code["N"])


def trials_of(
    codes: list[Config], trials: int, further_flip_rates: list[float]
) -> dict[str, Config]:
    return {
        f"code{index}-trial{trial}": {
            "code": code,
            "trial": trial,
            "further": [] if index else sorted(further_flip_rates),
        }
        for index, code in enumerate(codes)
        for trial in range(trials)
    }


QUESTION = Question(
    __name__,
    "extensions",
    [
        Table(
            "coupled_spinodals",
            module="spinodals",
            settings=keys(GROUP, "sections", "widths", "grid_size"),
            tolerances={"p_s": 1e-4, "capped": ANY},
        ),
        Table(
            "coupled_limits",
            module="limits",
            settings=keys(GROUP, "codes", "grid_size"),
            tolerances={"p_s": 1e-4, "capped": ANY},
        ),
        Table(
            "coupled_decoding",
            module="decoding",
            settings=["seed", f"{GROUP}.max_iterations"],
            parts=trials_of,
            split_by=keys(GROUP, "codes", "trials", "further_flip_rates"),
            tolerances={"bit_errors": 10, "iterations": 20},
        ),
        Table(
            "coupled_wave",
            module="wave",
            settings=["seed", *keys(GROUP, "codes", "max_iterations")],
            tolerances={"bit_error_rate": 0.01},
        ),
        Figure("coupling", ["coupled_spinodals", "coupled_wave"]),
    ],
    require,
)
