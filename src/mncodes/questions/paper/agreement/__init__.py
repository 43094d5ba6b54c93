"""Do TAP, both solvers and real decoding agree?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, keys
from mncodes.questions.toolkit.tolerances import SOLUTIONS

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "curves",
            settings=["seed", *keys("claims", "N", "trials", "samples", "grid_size")],
            tolerances=SOLUTIONS | {"overlap_stderr": 0.02, "free_energy_stderr": 1e-3},
        ),
        Figure("agreement", ["curves"]),
    ],
)
