"""What does decoding look like?"""

from mncodes.questions.toolkit.declaration import ANY, Figure, Question, Table

TABLE = Table(
    "picture", settings=["seed"], tolerances={"pixels": ANY, "iteration": 5, "wrong": 0.02}
)
QUESTION = Question(__name__, "claims", [TABLE, Figure("picture", ["picture"])])
