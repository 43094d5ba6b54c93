"""Do Eqs. 8 and 9 solve the saddle-point equations?"""

from mncodes.questions.toolkit.declaration import Question, Table, within

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "exact_solutions",
            settings=["seed", "claims.samples", "claims.grid_size"],
            tolerances=within(1e-5, "residual", "free_energy"),
        )
    ],
)
