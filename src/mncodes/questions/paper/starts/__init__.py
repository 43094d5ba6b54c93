"""Does K = L = 2 decode from any start?"""

from mncodes.questions.toolkit.declaration import Question, Table

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "starts",
            settings=["seed", "claims.N", "claims.trials"],
            tolerances={"overlap": 0.001, "iterations": 20},
        )
    ],
)
