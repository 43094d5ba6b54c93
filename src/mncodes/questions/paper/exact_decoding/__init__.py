"""Does exact decoding of drawn codes find the entropy that the replica method predicts?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, keys

_CODES = {"K3-C6-L3": [3, 6, 3], "K2-C4-L2": [2, 4, 2], "K1-C2-L3": [1, 2, 3]}

TABLE = Table(
    "exact_decoding",
    settings=["seed", *keys("claims", "N", "trials", "lengths", "grid_size")],
    parts=lambda: {name: {"weights": weights} for name, weights in _CODES.items()},
    tolerances={"entropy_replica": 1e-5},
)
QUESTION = Question(__name__, "claims", [TABLE, Figure("exact_decoding", [TABLE.name])])
