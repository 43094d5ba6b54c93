"""Verdicts as Markdown."""

from typing import Any

import pandas as pd

VERDICTS = ("reproduced", "qualified", "contradicted")

RULE = """\
A claim is *reproduced* if it passes our test, *qualified* if only a narrower claim does, and
*contradicted* otherwise."""


def tally(claims: pd.DataFrame) -> str:
    """Of the paper's results alone."""
    results = claims[claims.kind == "result"]
    counts = [f"{(results.verdict == verdict).sum()} {verdict}" for verdict in VERDICTS]
    return f"{len(results)} results: {', '.join(counts)}"


def headline(row: Any) -> str:
    """The verdict in bold, and the kind of claim unless it is one of the paper's results."""
    kind = {"result": "", "detail": ", a detail", "ours": ", our own check"}[row.kind]
    return f"**{row.verdict.capitalize()}**{kind}"


def quoted(row: Any, link: str) -> str:
    """One verdict as a Markdown quotation, with a `link` to its evidence."""
    holds = f" *What holds:* {row.narrower_claim}" if row.verdict == "qualified" else ""
    return (
        f"> {headline(row)}: {row.claim} *({row.where})*\\\n"
        f"> {row.finding}{holds} [{row.evidence}]({link})"
    )


def with_measure(row: Any, link: str) -> str:
    narrower = f", or {row.narrower_measured:g} if narrowed" if row.verdict == "qualified" else ""
    return (
        f"{quoted(row, link)}\\\n> `{row.id}`: {row.measure}. "
        f"Expected {row.expected:g} ± {row.tolerance:g}; measured {row.measured:g}"
        f"{narrower}."
    )
