"""The one reading of a file's content, whatever the file's name."""

from collections.abc import Callable, Mapping
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.formats.files import decode_text
from mncodes.formats.matrices import alist, binary, dense, matlab, matrix_market, octave, shifts
from mncodes.formats.matrices.body import body_of
from mncodes.formats.matrices.head import size_doubt, with_plain_signs
from mncodes.formats.matrices.index_pairs import read_index_pairs
from mncodes.formats.matrices.reading import Reading, Request
from mncodes.formats.matrices.row_lists import read_row_lists
from mncodes.formats.matrices.variables import chosen_table

Readers = Mapping[str, Callable[[Any, Request], Reading | None]]

_OF_TEXT: Readers = {
    "alist": alist.read_alist,
    "dense": dense.read_dense,
    "pairs": read_index_pairs,
    "rows": read_row_lists,
    "shifts": shifts.read_shifts,
}
_OF_TABLES: Readers = {"dense": dense.dense_table, "shifts": shifts.shift_table}


def reading_of(data: bytes, request: Request) -> Reading:
    data = binary.gunzip(data)
    variables = binary.variables_in(data) or matlab.variables_in(data)
    if not variables:
        require_memory(25 * len(data), "reading it")
        text = with_plain_signs(decode_text(data))
        variables = octave.variables_in(text) or matrix_market.variables_in(text)
        if not variables:
            body = body_of(text, request.variable)
            return _only_reading(body, _OF_TEXT, request, body.above)
    return _only_reading(chosen_table(variables, request.variable), _OF_TABLES, request)


def _only_reading(content: Any, readers: Readers, request: Request, head: str = "") -> Reading:
    """Every reader is tried, or only that of the stated format. Their order decides nothing."""
    stated = request.format and request.format.removesuffix("-modulo")
    readings, misfits = {}, {}
    for name in sorted(readers.keys() & {stated} if stated else readers):
        try:
            if reading := readers[name](content, request):
                readings[name] = reading
        except InputError as error:
            misfits[name] = error
    if not readings:
        raise InputError(_nearest(misfits, request))
    name = "shifts" if "shifts" in readings else min(readings)
    found, doubt = readings[name], readings[name].doubt
    if request.lifting and name != "shifts":
        raise InputError(f"lifting applies only to shifts, and this has the format {name}")
    if not all(_are_alike(found, other) for other in readings.values()):
        ways = " or ".join(_how_to_state(*reading, request) for reading in readings.items())
        raise InputError(f"two readings fit: state {ways}" + (f". Or {doubt}" if doubt else ""))
    sure = not all(reading.doubt for reading in readings.values())
    doubt = size_doubt(head, found.H.shape, found.lifting or 1) or (None if sure else doubt)
    if doubt and not stated:
        raise InputError(f"{doubt}. Otherwise state {_how_to_state(name, found, request)}")
    return found


def _are_alike(one: Reading, other: Reading) -> bool:
    is_same_shape = one.H.shape == other.H.shape and one.punctured == other.punctured
    return is_same_shape and not (one.H != other.H).nnz


def _how_to_state(name: str, reading: Reading, request: Request) -> str:
    rows, columns = reading.H.shape
    condition = " without lifting" if request.lifting and name != "shifts" else ""
    return f"--format {name} (format: {name}){condition} for a {rows} × {columns} matrix"


def _nearest(misfits: dict[str, InputError], request: Request) -> str:
    """Why the readers stopped that knew its outline. Any text has that of a dense table."""
    if not misfits:
        needs = ", which need a header or a lifting" if "shifts" in str(request.format) else ""
        return f"it does not have the format {request.format}{needs}"
    if request.lifting and "shifts" in misfits:
        return str(misfits["shifts"])
    near = [f"{error} (as format {name})" for name, error in misfits.items() if name != "dense"]
    return "; or ".join(near) or str(misfits["dense"])
