"""How long must a code be to behave as an infinite one?"""

from mncodes.basics.errors import InputError
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Table, keys, within
from mncodes.questions.toolkit.tolerances import ERROR_RATES


def require(config: Config) -> None:
    if max(config["extensions"]["finite_size"]["lengths"]) < 10**4:
        raise InputError("extensions.finite_size.lengths: the verdict needs one of 10000 or more")


QUESTION = Question(
    __name__,
    "extensions",
    [
        Table(
            "finite_size",
            settings=["seed", *keys("extensions.finite_size", "bits", "floor_flip_rates")],
            parts=lambda lengths: {f"N{N}": {"N": N} for N in sorted(lengths)},
            split_by=["extensions.finite_size.lengths"],
            tolerances=ERROR_RATES | {"stuck": 2},
        ),
        Table(
            "finite_size_fits",
            module="fits",
            needs=["finite_size"],
            tolerances=within(1e-4, "p_s", "midpoint", "width", "midpoint_stderr", "width_stderr"),
        ),
        Table(
            "finite_size_limit",
            module="limit",
            needs=["finite_size_fits"],
            tolerances=within(1e-4, "p", "p_stderr", "p_s", "p_one_term", "p_one_term_stderr")
            | within(0.02, "width_amplitude")
            | {"shift_amplitude": 0.05, "correction_amplitude": 0.5}
            | within(0.01, "width_exponent", "width_exponent_stderr")
            | within(0.5, "reduced_chi_square", "one_term_chi_square"),
        ),
        Figure("finite_size", ["finite_size", "finite_size_fits", "finite_size_limit"]),
    ],
    require,
)
