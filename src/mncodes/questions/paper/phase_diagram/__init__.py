"""In which order do the landmarks of K = L = 2 come?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table
from mncodes.questions.toolkit.tolerances import LANDMARKS

QUESTION = Question(
    __name__,
    "claims",
    [
        Table("phase_diagram", settings=["claims.grid_size"], tolerances=LANDMARKS),
        Table(
            "perturbations",
            module="perturbations",
            settings=["claims.grid_size"],
            tolerances=LANDMARKS,
        ),
        Table("ferromagnet_growth", module="growth", tolerances={"growth": 1e-6}),
        Figure("phase_diagram", ["phase_diagram", "shannon"]),
    ],
)
