"""Build the site: `build.py CHECKOUT SITE`. Any warning or broken link is an error.

The pages are plain Markdown, so all that only Sphinx needs is added here, to copies of them.
"""

import csv
import html
import os
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from library import library_reference
from links import faults_of
from pygments.lexers import find_lexer_class_for_filename
from sphinx.cmd.build import build_main

PAPER = ["results/published/article.md", "results/published/claims.md"]
LINK = re.compile(r'(?:\]\(|\]: |src=")([\w./-]+)')
"""The file that a link or an image names."""
SERVED_AS_IS = {".html", ".pdf", ".png", ".svg"}
ROWS_SHOWN = 300
"""Of a table; a browser is slow to lay out many more."""
UNLISTED = "---\norphan: true\nnosearch: true\n---\n"
"""Opens a page that only links lead to."""


def build(checkout: Path, site: Path) -> int:
    """Replace the folder `site`, and return an exit status."""
    if (site / "searchindex.js").exists():
        shutil.rmtree(site)
    with TemporaryDirectory() as folder:
        sources = Path(folder) / "pages"
        gather(checkout, sources)
        settings = ["--conf-dir", str(Path(__file__).parent), "--doctree-dir", f"{folder}/trees"]
        status = build_main([str(sources), str(site), "--fail-on-warning", "--quiet", *settings])
    faults = faults_of(site)
    print("\n".join(faults) or f"The front page is {site / 'index.html'}")
    return status or int(bool(faults))


def gather(checkout: Path, sources: Path) -> None:
    """Write into `sources` each page, and a page for each file or folder that one links to."""
    manual = manual_pages(checkout)
    listed = ["README.md", *PAPER, *manual]
    pending, seen = list(listed), set()
    while pending:
        name = pending.pop()
        path = checkout / name
        # Sphinx reports a missing file, with the line that links to it.
        if name in seen or name.startswith("..") or not path.exists():
            continue
        seen.add(name)
        if path.suffix in SERVED_AS_IS:
            write(sources / name, path.read_bytes())
        elif path.suffix == ".md":
            text = path.read_text(encoding="utf-8")
            pending += linked_files(name, text)
            text = for_sphinx(name, text)
            if name == "README.md":
                name, text = "index.md", text + menu("The paper", PAPER) + menu("Manual", manual)
            elif name == "docs/library.md":
                text += library_reference()
            elif name not in listed:
                text = UNLISTED + text
            write(sources / name, text.encode())
        elif path.is_dir():
            files = sorted(file.name for file in path.glob("[!.]*") if file.name != "__pycache__")
            text = "".join(f"- [`{file}`]({path.name}/{file})\n" for file in files)
            pending += linked_files(name, text)
            write(sources / f"{name}.md", f"{UNLISTED}# `{name}`\n\n{text}".encode())
        else:
            write(sources / "_files" / name, path.read_bytes())
            write(sources / f"{name}.md", (UNLISTED + file_page(name, path)).encode())


def manual_pages(checkout: Path) -> list[str]:
    """docs/ and the changelog: in the order of the README's last link to each, then the rest."""
    paths = [*checkout.glob("docs/**/*.md"), *checkout.glob("CHANGELOG.md")]
    pages = sorted(path.relative_to(checkout).as_posix() for path in paths)
    readme = (checkout / "README.md").read_text(encoding="utf-8")
    return sorted(pages, key=lambda page: (page not in readme, readme.rfind(page)))


def linked_files(page: str, text: str) -> list[str]:
    return [os.path.normpath(Path(page).parent / target) for target in LINK.findall(text)]


def for_sphinx(page: str, text: str) -> str:
    # Sphinx finds an <img> only where no other tag encloses it.
    text = re.sub(r"^</?p>$", "", text, flags=re.MULTILINE)
    return text.replace(f"]({os.path.relpath('README.md', Path(page).parent)}", "](/index.md")


def menu(caption: str, pages: list[str]) -> str:
    return "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])


def file_page(name: str, path: Path) -> str:
    """A table or a source file, to read in the browser or to download."""
    head = f"# {path.name}\n\nDownload [`{name}`](/_files/{name}).\n\n"
    if path.suffix != ".csv":
        lexer = find_lexer_class_for_filename(path.name)
        language = lexer.aliases[0] if lexer else "text"
        options = f":language: {language}\n:class: whole-file"
        return f"{head}```{{literalinclude}} /_files/{name}\n{options}\n```\n"
    columns, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines(keepends=True))
    if len(rows) > ROWS_SHOWN:
        head += f"These are the first {ROWS_SHOWN} of its {len(rows):,} rows.\n\n"
    body = table_row("th", columns) + "".join(table_row("td", row) for row in rows[:ROWS_SHOWN])
    table = f'<table class="docutils data">{body}</table>'
    return f'{head}<div class="table-wrapper container whole-file">{table}</div>\n'


def table_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


if __name__ == "__main__":
    sys.exit(build(*map(Path, sys.argv[1:])))
