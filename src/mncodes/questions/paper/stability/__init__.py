"""Do starts near either solution return to it?"""

from mncodes.questions.toolkit.declaration import Question, Table, keys

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "stability",
            settings=["seed", *keys("claims", "N", "samples", "grid_size")],
            tolerances={"overlap": 0.001},
        )
    ],
)
