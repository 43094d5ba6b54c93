"""Which solution has the lowest free energy, and can the others be real?"""

from mncodes.questions.toolkit.declaration import Figure, Question, Table, within

TABLE = Table(
    "entropy",
    needs=["fig1a_inset", "fig1b_inset"],
    tolerances=within(2e-5, "free_energy", "entropy"),
)
QUESTION = Question(__name__, "claims", [TABLE, Figure("free_energy", ["entropy"])])
