"""Which weights reach Shannon's limit, and which can be decoded?"""

from mncodes.questions.toolkit.declaration import Question, Table
from mncodes.questions.toolkit.tolerances import LANDMARKS

QUESTION = Question(
    __name__,
    "claims",
    [
        Table(
            "weight_survey",
            settings=["claims.grid_size"],
            tolerances=LANDMARKS | {"overlap_jump": 0.001},
        )
    ],
)
