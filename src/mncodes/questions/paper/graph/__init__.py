"""What does a code look like?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table

QUESTION = Question(
    __name__, "claims", [Table("graph", settings=["seed"]), Figure("graph", ["graph"])]
)
