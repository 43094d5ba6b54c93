"""Do lifted codes behave as plainly drawn ones?"""

from mncodes.questions.toolkit.declaration import Question, Table, keys, within
from mncodes.questions.toolkit.tolerances import ERROR_RATES

_CASES = {"K3-C6-L3": [3, 6, 3, 0.1], "K2-C6-L4": [2, 6, 4, 0.5]}

TABLE = Table(
    "lifting",
    settings=["seed", *keys("extensions.lifting", "trials", "frames")],
    parts=lambda: {name: {"weights": weights} for name, weights in _CASES.items()},
    tolerances=ERROR_RATES | within(5e-4, "p_s", "p_s_stderr"),
)
QUESTION = Question(__name__, "extensions", [TABLE])
