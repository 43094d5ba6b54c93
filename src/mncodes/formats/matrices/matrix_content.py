"""Which reader a matrix file needs. The content decides, whatever the file's name."""

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.formats.files import decode_text
from mncodes.formats.matrices.binary_matrices import (
    NPY_MARK,
    PCHK_MARK,
    gunzip,
    parse_npy,
    parse_npz,
    parse_pchk,
)
from mncodes.formats.matrices.matlab import is_matlab, parse_matlab
from mncodes.formats.matrices.matrix_market import is_matrix_market, parse_matrix_market
from mncodes.formats.matrices.octave import is_octave, parse_octave
from mncodes.formats.matrices.text_matrices import parse_text
from mncodes.formats.stored import FORMATS, MatrixFile, Table


def parse_content(
    data: bytes, lifting: int | None = None, variable: str | None = None, is_base: bool = False
) -> MatrixFile | Table:
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data)
    if data.startswith(b"PK"):
        return parse_npz(data, variable)
    if is_matlab(data):
        return parse_matlab(data, variable)
    if data.startswith((b"Octave-1-", b"\x89HDF")):
        raise InputError(
            "HDF5 and Octave's binary format are not read; save it again with -v7. "
            f"The formats are {FORMATS}"
        )
    if data.startswith(NPY_MARK):
        _refuse_variable(variable)
        return parse_npy(data)
    if data.startswith(PCHK_MARK):
        _refuse_variable(variable)
        return MatrixFile(parse_pchk(data))
    require_memory(50 * len(data), "reading it")
    text = decode_text(data).replace("\xa0", " ")
    if is_octave(text):
        return parse_octave(text, variable)
    _refuse_variable(variable)
    if is_matrix_market(text):
        return parse_matrix_market(text)
    return parse_text(text, lifting, is_base)


def _refuse_variable(variable: str | None) -> None:
    if variable:
        raise InputError("variable applies only to .mat and .npz files, and to Octave's text")
