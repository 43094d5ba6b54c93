"""What do the distributions of Eq. 5 look like in each phase?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table

QUESTION = Question(
    __name__,
    "claims",
    [
        Table("distributions", settings=["seed", "claims.samples"], tolerances={"share": 0.001}),
        Figure("distributions", ["distributions"]),
    ],
)
