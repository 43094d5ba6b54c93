"""Fills the article and the audit with figures, verdicts and numbers from the tables."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined, Template

from mncodes.formats.files import StrPath, write_text
from mncodes.formats.tables import read_table
from mncodes.questions.article.verdicts import RULE, headline, quoted, tally, with_measure
from mncodes.questions.toolkit.offline import offline_html

_TEXTS = {
    "article": Path(__file__).with_name("article.md"),
    "claims": Path(__file__).with_name("audit.md"),
}

_REFERENCE = Path(__file__).parents[2] / "reference.py"
"""The Markdown links to it where it is installed, and the HTML carries a copy."""


def write_article(folder: Path, sources: Iterable[StrPath], captions: Mapping[str, str]) -> None:
    """Both pages as .md and .html, from tables and figures that may lie in other folders."""
    files = {path.name: path for path in map(Path, [*sources, _REFERENCE])}
    tables = {path.stem: read_table(path) for path in files.values() if path.suffix == ".csv"}
    verdicts = pd.concat(tables[name] for name in ("claims", "extension_claims") if name in tables)
    for name, text in _TEXTS.items():
        page = _Page(folder, files, verdicts, captions)
        template = Template(text.read_text("utf-8"), undefined=StrictUndefined, trim_blocks=True)
        markdown = template.render(page=page, t=tables, np=np) + "\n"
        write_text(folder / f"{name}.md", markdown)
        linked = {page.address(name): path for name, path in files.items()}
        write_text(folder / f"{name}.html", offline_html(markdown, linked))


class _Page:
    def __init__(
        self,
        folder: Path,
        files: Mapping[str, Path],
        verdicts: pd.DataFrame,
        captions: Mapping[str, str],
    ) -> None:
        self.rule, self.tally, self.headline = RULE, tally(verdicts), headline
        self.corrections = verdicts[verdicts.verdict != "reproduced"].sort_values(
            "verdict", kind="stable"
        )
        self._folder, self._files, self._captions = folder, files, captions
        self._claims: dict[str, Any] = {row.id: row for row in verdicts.itertuples()}
        self._figures = [name for name in captions if name in files]

    def address(self, name: str) -> str:
        relative = os.path.relpath(self._files[name].resolve(), self._folder.resolve())
        return quote(os.fsencode(relative))

    def is_borrowed(self, table: str) -> bool:
        return self.address(f"{table}.csv").startswith("..")

    def links(self, *tables: str) -> str:
        return ", ".join(f"[{name}.csv]({self.address(f'{name}.csv')})" for name in tables)

    def figure(self, name: str, *tables: str, label: str = "", caption: str = "") -> str:
        self._figures.remove(f"{name}.png")
        title = label or name.replace("_", " ").capitalize()
        caption = caption or " ".join(self._captions[f"{name}.png"].split())
        image = f"![{title}]({self.address(f'{name}.png')})"
        return f"{image}\n\n**{title}.** {caption} {self.links(*tables)}".rstrip()

    def verdicts(self, *ids: str) -> str:
        rows = [self._claims.pop(name) for name in ids]
        return "\n\n".join(quoted(row, self.address(row.evidence)) for row in rows)

    def audited(self, *ids: str) -> str:
        rows = [self._claims.pop(name) for name in ids]
        return "\n\n".join(with_measure(row, self.address(row.evidence)) for row in rows)

    def leftovers(self) -> str:
        """Whatever the text has not placed, so that a new question shows at once."""
        figures = [self.figure(name.removesuffix(".png")) for name in list(self._figures)]
        return "\n\n".join([*figures, self.audited(*self._claims)]).strip()
