"""Which of the paper's claims hold?"""

from importlib.util import find_spec

from mncodes.questions.toolkit.declaration import ANY, Question, Study, Table, within


def verdicts_on(questions: list[Question]) -> list[Question]:
    """One for the paper's scale, and one for what only the extensions can test."""
    paper = _table("claims", [q for q in questions if q.target != "extensions"])
    further = _table("extension_claims", [q for q in questions if q.target == "extensions"])
    return [
        Question(__name__, "claims", [paper]),
        Question(__name__, "extensions", [further]),
    ]


def _table(name: str, questions: list[Question]) -> Table:
    judged = [q for q in questions if find_spec(q.module_path("claims"))]
    return Table(
        name,
        needs=[o.name for q in judged for o in q.outputs if isinstance(o, Study | Table)],
        judges=[q.module_path("claims") for q in judged],
        tolerances=within(ANY, "measured", "narrower_measured", "finding"),
    )
