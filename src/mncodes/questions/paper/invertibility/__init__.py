"""Has a regular B an inverse?"""

from mncodes.questions.toolkit.declaration import Question, Table

QUESTION = Question(__name__, "claims", [Table("invertibility", settings=["seed"])])
