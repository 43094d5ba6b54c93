"""How much must a start know to reach the ferromagnet?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "basins", settings=["seed", "claims.N", "claims.grid_size"], tolerances={"known": 0.002}
        ),
        Figure("basins", ["basins"]),
    ],
)
