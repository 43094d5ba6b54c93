"""Users' paths, spelt for a table, a figure or a command line."""

import re
from pathlib import Path

from mncodes.formats.files import StrPath

SIGNS = ("-", "+", "=", "@", "\t", "\r")
"""A spreadsheet computes a cell that opens with one of these, and `-x` is a flag to a command."""

_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]")
"""Control characters, and Python's stand-ins for a file name's bytes that are no UTF-8."""


def plain_path(path: StrPath) -> str:
    """The same path, spelt so that it passes for neither a flag nor a formula: ./-x for -x."""
    return f"./{path}" if str(path).startswith(SIGNS) else str(path)


def name_of_file(path: StrPath) -> str:
    """Its name without the extension. A number, as in MacKay's 96.33.964, is no extension."""
    file = Path(path)
    name = file.name if file.suffix[1:].isdecimal() else file.stem
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", name)
