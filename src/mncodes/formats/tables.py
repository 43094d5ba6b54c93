"""CSV tables. The last column of each gives the version of its format."""

import csv
import io
import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from mncodes.basics.errors import InputError
from mncodes.formats.files import StrPath, write_text

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1

Row = Mapping[str, Any]

_TEXT_COLUMNS = {"ensemble": str, "code": str, "notes": str}
"""They hold users' own words, which pandas would take for numbers or truths: 007, 1e3, True."""


def table_text(rows: "Iterable[Row] | pd.DataFrame") -> str:
    """A cell that is missing, None or NaN stays empty."""
    records = rows.to_dict("records") if hasattr(rows, "to_dict") else list(rows)
    columns = list(getattr(rows, "columns", dict.fromkeys(name for row in records for name in row)))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*columns, "format_version"])
    writer.writerows(
        [*(_cell(row.get(name)) for name in columns), FORMAT_VERSION] for row in records
    )
    return text.getvalue()


def header_and_line(row: Row) -> list[str]:
    """Of a table that is printed row by row."""
    return table_text([row]).removesuffix("\n").split("\n", 1)


def write_table(path: StrPath, rows: "Iterable[Row] | pd.DataFrame") -> None:
    write_text(path, table_text(rows))


def read_table(*paths: StrPath) -> "pd.DataFrame":
    """One table, or several stacked."""
    import pandas as pd  # slow to import, and jobs that only write do without

    parts = []
    for path in paths:
        try:
            table = pd.read_csv(path, dtype=_TEXT_COLUMNS, keep_default_na=False, na_values=[""])
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read the table {path}: {error}") from None
        if "format_version" not in table or (table.pop("format_version") != FORMAT_VERSION).any():
            raise InputError(f"{path} is not a table of format version {FORMAT_VERSION}")
        parts.append(table)
    return pd.concat(parts, ignore_index=True)


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, int):
        return "" if math.isnan(value) else f"{float(value) + 0.0:.12g}"
    return str(value)
