"""Does replica symmetry hold, and is Nishimori's condition the reason?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, keys, within

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "replica_symmetry",
            settings=["seed", *keys("claims", "N", "trials", "samples")],
            tolerances=within(0.02, "magnetisation", "self_overlap", "distance"),
        ),
        Figure("replica_symmetry", ["replica_symmetry"]),
    ],
)
