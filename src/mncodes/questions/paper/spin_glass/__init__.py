"""Is there a spin glass?"""

from mncodes.questions.toolkit.declaration import Question, Table, within

TABLE = Table(
    "spin_glass",
    settings=["seed", "claims.samples"],
    tolerances=within(0.02, "magnetisation", "self_overlap", "entropy"),
)
QUESTION = Question(__name__, "claims", [TABLE])
