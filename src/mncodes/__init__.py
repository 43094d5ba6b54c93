"""MacKay-Neal codes by belief propagation and the replica method.

The names in `__all__` are the public interface. Submodules are internal.

>>> code = mn.draw_code(mn.Ensemble.regular(K=2, C=4, L=2), N=1000, seed=1)
>>> message = np.arange(code.message_bits) % 2
>>> llr = mn.BinarySymmetric(0.05).transmit(code.encode(message), seed=2)
>>> np.array_equal(mn.receive(code, llr).message, message)
True
"""

from importlib import import_module
from typing import Any

from mncodes.basics.environment import drop_unusable_thread_count

drop_unusable_thread_count()

# Loaded on first use, so that a job pays only for the libraries that it needs.
# __init__.pyi lists the same names for editors and type checkers.
_HOMES = {
    "basics.errors": ["InputError"],
    "channels": ["BinarySymmetric", "Erasure", "Gaussian"],
    "codes.code": ["Code"],
    "codes.drawing.construction": ["draw_code"],
    "designer.result": ["Design"],
    "designer.search": ["design"],
    "ensemble": ["Ensemble"],
    "formats.matrices.matrix_files": ["read_code", "read_matrix", "write_matrix"],
    "tap.decoder": ["DecodeResult", "Decoder", "FixedPoint"],
    "simulation.error_rates": ["ErrorRates"],
    "simulation.simulate": ["simulate"],
    "solutions.solution": ["Solution"],
    "solutions.solve": ["solve"],
    "tap.receiver": ["Reception", "receive"],
    "transitions.thresholds": ["Thresholds", "thresholds"],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"mncodes.{home}"), name)
    raise AttributeError(f"module 'mncodes' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
