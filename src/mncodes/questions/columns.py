"""Prints docs/columns.md from each question's declaration and README."""

from mncodes.questions.catalogue import QUESTIONS, tables_in
from mncodes.questions.toolkit.declaration import ANY, readme_of


def column_reference() -> str:
    parts = ["# Columns", "`make docs` writes this page. [Tables](tables.md) explains the rest."]
    parts += [
        f"## {name}\n\n{text}"
        for name, text in [*readme_of("mncodes.questions.toolkit").items()][1:]
    ]
    for question in QUESTIONS:
        for table in tables_in(question):
            meaning = question.readme.get(f"{table.name}.csv", "A table of a study, as above.")
            allowed = ", ".join(
                f"`{name}` {'anything' if size == ANY else format(size, 'g')}"
                for name, size in table.tolerances.items()
            )
            parts += [f"## {table.name}.csv", meaning]
            instead = f" {table.achieved.__doc__}" if table.achieved else ""
            parts.append(
                f"Target `{question.target}`.{instead} `check` allows: {allowed or 'nothing'}."
            )
    return "\n\n".join(parts)


if __name__ == "__main__":
    print(column_reference())
