"""Check the finished site. Sphinx checks Markdown's links, but not those written in HTML."""

import functools
import html
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

ADDRESS = re.compile(r"""<(\w+)\b[^<>]*?\s(?:href|src)=["']([^"']*)""")


def faults_of(site: Path) -> list[str]:
    """A line for each link that leads nowhere, and each thing that a page loads from a host."""
    faults = []
    for page in sorted(site.resolve().rglob("*.html")):
        for tag, address in ADDRESS.findall(page.read_text(encoding="utf-8")):
            if fault := fault_of(page, tag, html.unescape(address)):
                faults.append(f"{page.relative_to(site.resolve())}: {address} {fault}")
    return faults


def fault_of(page: Path, tag: str, address: str) -> str | None:
    url = urlsplit(address)
    if url.scheme == "data":
        return None
    if url.scheme or url.netloc:
        return None if tag == "a" else "would not load offline"
    target = page.parent / unquote(url.path) if url.path else page
    if not target.is_file():
        return "is not in the site"
    if url.fragment and unquote(url.fragment) not in anchors_of(target):
        return "names no anchor"
    return None


@functools.cache
def anchors_of(page: Path) -> set[str]:
    return set(re.findall(r'\sid="([^"]*)"', page.read_text(encoding="utf-8")))
