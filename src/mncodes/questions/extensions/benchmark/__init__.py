"""How fast is it, beside its peers in the same run?"""

from mncodes.questions.toolkit.declaration import ANY, Figure, Question, Table, within

_SETTINGS = ["seed", "benchmark.N", "benchmark.repeats"]

QUESTION = Question(
    __name__,
    "benchmark",
    [
        Table(
            "benchmark",
            settings=[*_SETTINGS, "fig1a", "fig1b", "tap", "monte_carlo", "grid"],
            runs_alone=True,
            tolerances=within(ANY, "case", "value", "peer_value", "speedup", "machine", "peer"),
        ),
        Table(
            "benchmark_scaling",
            module="scaling",
            settings=_SETTINGS,
            runs_alone=True,
            tolerances=within(ANY, "batch", "single", "memory_bound", "ldpc"),
        ),
        Figure("cost", ["benchmark_scaling"]),
    ],
)
