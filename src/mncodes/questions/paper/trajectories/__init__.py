"""Does TAP follow the saddle point step by step?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, keys

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "trajectories",
            settings=["seed", *keys("claims", "N", "trials", "samples")],
            tolerances={"overlap": 0.02, "self_overlap": 0.02},
        ),
        Figure("trajectories", ["trajectories"]),
    ],
)
