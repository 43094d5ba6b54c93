"""What does p₁ measure?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, within

TABLE = Table(
    "unstable_branch",
    settings=["claims.grid_size"],
    tolerances=within(1e-4, "p", "overlap", "entropy", "growth"),
)
FIGURE = Figure("unstable_branch", ["unstable_branch", "perturbations", "ferromagnet_growth"])
QUESTION = Question(__name__, "claims", [TABLE, FIGURE])
