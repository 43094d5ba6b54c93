"""The one reading of a file's content, whatever the file's name."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.formats.files import decode_text
from mncodes.formats.matrices import binary, matlab, matrix_market, octave
from mncodes.formats.matrices.alist import read_alist
from mncodes.formats.matrices.dense import dense_table, read_dense
from mncodes.formats.matrices.index_pairs import read_index_pairs
from mncodes.formats.matrices.reading import AS_A_BASE, MisfitError, Reading, Request, stating
from mncodes.formats.matrices.row_lists import read_row_lists
from mncodes.formats.matrices.shifts import read_shifts, shift_table
from mncodes.formats.matrices.table import Table
from mncodes.formats.matrices.text import body_of
from mncodes.formats.matrices.variables import refuse_variable

Content = TypeVar("Content")

_OF_TEXT = {
    "alist": read_alist,
    "dense": read_dense,
    "pairs": read_index_pairs,
    "rows": read_row_lists,
    "shifts": read_shifts,
}
_OF_ARRAYS = {"dense": dense_table, "shifts": shift_table}
_CALLED = {
    "alist": "an alist",
    "dense": "a dense table",
    "pairs": "index pairs",
    "rows": "row lists",
    "shifts": "a table of shifts",
}


def reading_of(data: bytes, request: Request) -> Reading:
    if data.startswith(binary.GZIP_MARK):
        data = binary.gunzip(data)
    if table := _binary_table(data, request.variable):
        return _only_reading(table, _OF_ARRAYS, request)
    require_memory(25 * len(data), "reading it")
    text = decode_text(data)
    if octave.is_octave(text):
        return _only_reading(octave.table_in(text, request.variable), _OF_ARRAYS, request)
    if matrix_market.is_matrix_market(text):
        refuse_variable(request.variable)
        return _only_reading(matrix_market.table_in(text), _OF_ARRAYS, request)
    return _only_reading(body_of(text, request.variable), _OF_TEXT, request)


def _binary_table(data: bytes, variable: str | None) -> Table | None:
    if data.startswith(binary.ZIP_MARKS):
        return binary.table_in_npz(data, variable)
    if matlab.is_matlab(data):
        return matlab.table_in(data, variable)
    if data.startswith((b"Octave-1-", b"\x89HDF")):
        raise InputError("HDF5 and Octave's binary format are not read; save it again with -v7")
    for mark, table_in in (
        (binary.NPY_MARK, binary.table_in_npy),
        (binary.PCHK_MARK, binary.table_in_pchk),
    ):
        if data.startswith(mark):
            refuse_variable(variable)
            return table_in(data)
    return None


def _only_reading(
    content: Content, readers: Mapping[str, Callable[[Content, Request], Reading]], request: Request
) -> Reading:
    """Every reader is tried, or only that of the stated format. Their order decides nothing."""
    if request.format:
        name = request.format.removesuffix("-modulo")
        if name not in readers:
            raise InputError(f"it names its own format, which is not {name}; leave format out")
        readers = {name: readers[name]}
    readings, misfits = {}, {}
    for name in sorted(readers):
        try:
            readings[name] = readers[name](content, request)
        except MisfitError as misfit:
            misfits[name] = misfit
    if not readings:
        raise InputError(_nearest(misfits, request))
    (name, reading), *others = readings.items()
    if not all(_are_alike(reading, other) for _, other in others):
        ways = " or ".join(f"as {_described(*pair)}" for pair in readings.items())
        flags = " or ".join(stating("format", name) for name in readings)
        raise InputError(f"it can be read {ways}. Say which with {flags}")
    if request.lifting and "shifts" not in readings:
        raise InputError(
            f"lifting applies only to a table of shifts, and this is {_CALLED[name]}. If it is a "
            f"base graph, {AS_A_BASE}; for H itself, leave lifting out"
        )
    if reading.doubt and not request.format and all(other.doubt for _, other in others):
        raise InputError(
            f"{reading.doubt}. To read all of it as {_described(name, reading)}, state "
            f"{stating('format', name)}"
        )
    return readings.get("shifts", reading)


def _are_alike(one: Reading, other: Reading) -> bool:
    is_same_shape = one.H.shape == other.H.shape and one.punctured == other.punctured
    return is_same_shape and not (one.H != other.H).nnz


def _described(name: str, reading: Reading) -> str:
    return "{} ({:,} × {:,})".format(_CALLED[name], *reading.H.shape)


def _nearest(misfits: dict[str, MisfitError], request: Request) -> str:
    """Why the readers that came furthest stopped."""
    if request.lifting and "shifts" in misfits:  # the user has said what it is
        return str(misfits["shifts"])
    furthest = max(misfit.reach for misfit in misfits.values())
    causes: dict[str, list[str]] = {}
    for name, misfit in misfits.items():
        if misfit.reach == furthest:
            causes.setdefault(str(misfit), []).append(_CALLED[name])
    return "; ".join(f"{cause} (read as {' or '.join(names)})" for cause, names in causes.items())
