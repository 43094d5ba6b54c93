"""Params that hold a user's own text. A job imports this first of all, so it stays light."""

from typing import Any


class ShownAsText(dict[str, Any]):
    """A dict that is safe to print in Snakemake's report.

    The report pastes each param into a <script> as it prints, where a path with `</script>` would
    end the script. In a Python string `\\x3c` is the same character as `<`.
    """

    def __repr__(self) -> str:
        return super().__repr__().replace("<", r"\x3c")
