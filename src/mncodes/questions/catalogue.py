"""Every question, in reading order."""

from importlib import import_module

from mncodes.questions.toolkit.declaration import Config, Question, Study, Table
from mncodes.questions.toolkit.tolerances import tables_of
from mncodes.questions.verdicts import verdicts_on

_FOLDERS = [
    "paper.picture",
    "paper.graph",
    "paper.invertibility",
    "paper.exact_solutions",
    "paper.stability",
    "paper.free_energy",
    "paper.spin_glass",
    "paper.fig1a",
    "paper.shannon_gap",
    "paper.weight_survey",
    "paper.exact_decoding",
    "paper.basins",
    "paper.phase_diagram",
    "paper.unstable_branch",
    "paper.starts",
    "paper.distributions",
    "paper.fig1b",
    "paper.trajectories",
    "paper.agreement",
    "paper.replica_symmetry",
    "extensions.other_noise",
    "extensions.finite_size",
    "extensions.irregular",
    "extensions.coupling",
    "extensions.blind",
    "extensions.maxwell",
    "extensions.outlook",
    "extensions.designs",
    "extensions.lifting",
    "extensions.benchmark",
    "user.study",
    "user.error_rates",
    "user.solutions",
]
_ASKED: list[Question] = [import_module(f"mncodes.questions.{name}").QUESTION for name in _FOLDERS]

QUESTIONS = [*verdicts_on(_ASKED), *_ASKED]
STUDIES = {o.name: o for question in QUESTIONS for o in question.outputs if isinstance(o, Study)}


def tables_in(question: Question) -> list[Table]:
    nested = (tables_of(o) if isinstance(o, Study) else [o] for o in question.outputs)
    return [table for tables in nested for table in tables if isinstance(table, Table)]


TABLES = {table.name: table for question in QUESTIONS for table in tables_in(question)}
NO_STUDY = "the target study needs a config with a list of ensembles, or of matrices"


def has_study(config: Config) -> bool:
    """Whether the config names ensembles or matrices of its own."""
    return any(question.target == "study" and question.is_wanted(config) for question in QUESTIONS)
