"""What a matrix file turns out to hold: a code, or a table whose meaning is still open."""

from typing import Any, NamedTuple

import scipy.sparse

FORMATS = (
    "alist, Matrix Market, a quasi-cyclic table of shifts, dense text or CSV, index pairs, "
    "row lists, .npy, .npz, MATLAB's .mat, Octave's text and Neal's .pchk, any of them gzipped"
)
UNKNOWN_FORMAT = f"not a matrix in any of the formats: {FORMATS}"


class MatrixFile(NamedTuple):
    H: scipy.sparse.csr_array
    is_oriented: bool = True
    """Whether the format says which side the bits are."""
    lifting: int | None = None
    """The block size of a quasi-cyclic matrix."""
    punctured: tuple[int, ...] = ()
    """The columns that the file marks as not sent."""
    notes: tuple[str, ...] = ()
    """Each caveat about which code was read, in the words of its warning."""


class Table(NamedTuple):
    """Numbers that could be H itself, shifts, edge counts or a bare base graph."""

    entries: Any
    """A dense or sparse matrix."""
    further_shifts: tuple[tuple[int, int, int], ...] = ()
    """The row, column and shift of each term after the first in a cell such as 0+3."""
    line: int | None = None
    """Where it starts, in plain text."""
    notes: tuple[str, ...] = ()
    block_size: int | None = None
    """What a variable beside it suggests for the lifting."""

    def stored_values(self) -> Any:
        """The entries, less those that a sparse matrix leaves out."""
        return self.entries.tocoo().data if scipy.sparse.issparse(self.entries) else self.entries
