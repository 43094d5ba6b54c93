"""MacKay-Neal codes by belief propagation and the replica method.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mncodes.channels import BinarySymmetric, Erasure, Gaussian
    from mncodes.codes.code import Code
    from mncodes.codes.construction import draw_code
    from mncodes.codes.matrix_files import read_matrix, write_matrix
    from mncodes.ensemble import Ensemble
    from mncodes.errors import InputError
    from mncodes.tap.decoder import Decoder, DecodeResult
    from mncodes.tap.error_rates import simulate
    from mncodes.tap.receiver import receive
    from mncodes.transitions.thresholds import thresholds

__all__ = [
    "BinarySymmetric",
    "Code",
    "DecodeResult",
    "Decoder",
    "Ensemble",
    "Erasure",
    "Gaussian",
    "InputError",
    "draw_code",
    "read_matrix",
    "receive",
    "simulate",
    "thresholds",
    "write_matrix",
]

# Loaded on first use, so that a job pays only for the libraries that it needs.
_HOMES = {
    "BinarySymmetric": "channels",
    "Code": "codes.code",
    "DecodeResult": "tap.decoder",
    "Decoder": "tap.decoder",
    "Ensemble": "ensemble",
    "Erasure": "channels",
    "Gaussian": "channels",
    "InputError": "errors",
    "draw_code": "codes.construction",
    "read_matrix": "codes.matrix_files",
    "write_matrix": "codes.matrix_files",
    "simulate": "tap.error_rates",
    "thresholds": "transitions.thresholds",
    "receive": "tap.receiver",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mncodes' has no attribute {name!r}")
    return getattr(import_module(f"mncodes.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
