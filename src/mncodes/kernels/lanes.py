"""A numba type for 16 float32 values, which LLVM maps to whatever vector unit the CPU has.

numba does not vectorise loops through gathers and short runtime-length products, so the kernels
use this type explicitly. Each of a vector's 16 places is a *lane*. One instruction does the same
to all lanes, which may hold 16 frames or 16 checks. `lanewise` turns a formula on `Vector`s into
inline vector code.

A function marked `@intrinsic` can be called only from compiled code, and without its first
argument: `load(array, offset)`. Its docstring says what that call does. Its body runs once, at
compile time, on the *types* of the arguments, and returns the call's signature and an `emit`
function. `emit` writes the instructions with `builder`, LLVM's writer of code; it gets the values
in `arguments`, their types in `signature`, and numba's knowledge of arrays in `context`.

An `offset` counts elements from the start of a contiguous array, whatever its shape. No bounds
are checked.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy.typing import DTypeLike, NDArray

WIDTH = 16
"""Lanes of a vector: 512 bits, which is a cache line and the widest register of an x86 CPU."""
ALL_LANES = 2**WIDTH - 1
"""The mask that has a bit for every lane."""
WIDE = 4 * WIDTH
"""Values that `load_wide` takes, for loops whose own upkeep would outweigh one vector's work."""

_INT = ir.IntType(32)
_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTS = ir.VectorType(_INT, WIDTH)
_SIGN_BIT = -(2**31)
"""The int32 with only its top bit set, which is where a float32 has its sign."""
_CACHE_LINE = 64
"""Bytes."""

_Intrinsic = tuple[Any, Callable[..., Any]]
"""What the body of an intrinsic returns: its signature and its `emit` function."""


def aligned_zeros(size: int, dtype: DTypeLike = np.float32) -> NDArray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    spare = np.zeros(size + _CACHE_LINE, dtype)
    bytes_to_next_line = -spare.ctypes.data % _CACHE_LINE
    first = bytes_to_next_line // spare.itemsize
    return spare[first : first + size]


class _LanesType(types.Type):
    """numba's type for a vector of `width` float32 lanes. `floats` is LLVM's type for it."""

    def __init__(self, width: int) -> None:
        super().__init__(name=f"Lanes{width}")
        self.floats = ir.VectorType(ir.FloatType(), width)


_lanes, _wide = _LanesType(WIDTH), _LanesType(WIDE)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    """Tells numba to hold such a vector as one plain LLVM value."""

    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, numba_type.floats)


class Vector:
    """Stands for a vector of float32 or int32 lanes while a formula is being compiled.

    Its operators compute nothing. Each writes an instruction with `builder`, to act on every lane
    of the LLVM `value`, and returns a `Vector` that stands for the result.
    """

    def __init__(self, builder: Any, value: Any) -> None:
        self._builder, self._value, self._width = builder, value, value.type.count
        self._floats = ir.VectorType(ir.FloatType(), self._width)

    def _operand(self, other: "Vector | float") -> Any:
        """The LLVM value of `other`. A number is repeated in every lane."""
        if isinstance(other, Vector):
            return other._value
        return ir.Constant(self._value.type, [other] * self._width)

    def _emit(self, instruction: str, other: "Vector | float") -> "Vector":
        """The result of LLVM's `instruction` on self and other. For floats, "add" is "fadd"."""
        if self._value.type == self._floats:
            instruction = "f" + instruction
        emit = getattr(self._builder, instruction)
        return Vector(self._builder, emit(self._value, self._operand(other)))

    def __add__(self, other: "Vector | float") -> "Vector":
        return self._emit("add", other)

    def __sub__(self, other: "Vector | float") -> "Vector":
        return self._emit("sub", other)

    def __mul__(self, other: "Vector | float") -> "Vector":
        return self._emit("mul", other)

    def __truediv__(self, other: "Vector") -> "Vector":
        return self._emit("div", other)

    def __rsub__(self, other: float) -> "Vector":
        return Vector(self._builder, self._operand(other)) - self

    def __xor__(self, other: "Vector") -> "Vector":
        return self._emit("xor", other)

    def __and__(self, other: int) -> "Vector":
        return self._emit("and_", other)

    def __or__(self, other: "Vector") -> "Vector":
        return self._emit("or_", other)

    def __lshift__(self, other: int) -> "Vector":
        return self._emit("shl", other)

    def __abs__(self) -> "Vector":
        return (self.bits() & ~_SIGN_BIT).as_floats()

    def with_sign_of(self, other: "Vector") -> "Vector":
        """These values, which must not be negative, with the signs of `other`."""
        return (self.bits() | (other.bits() & _SIGN_BIT)).as_floats()

    def times_plus(self, factor: "Vector | float", addend: "Vector | float") -> "Vector":
        """self·factor + addend, fused where the CPU can."""
        signature = ir.FunctionType(self._floats, [self._floats] * 3)
        name = f"llvm.fmuladd.v{self._width}f32"
        fused = cgutils.get_or_insert_function(self._builder.module, signature, name)
        operands = [self._value, self._operand(factor), self._operand(addend)]
        return Vector(self._builder, self._builder.call(fused, operands))

    def at_most(self, limit: "Vector | float") -> "Vector":
        return self.choose("<", limit, self, limit)

    def at_least(self, limit: "Vector | float") -> "Vector":
        return self.choose(">", limit, self, limit)

    def nan_to_zero(self) -> "Vector":
        """These values, which must not be negative, with 0 in place of each NaN."""
        return self.at_least(0.0)

    def choose(
        self, relation: str, limit: "Vector | float", then: "Vector", otherwise: "Vector | float"
    ) -> "Vector":
        """`then` where `value relation limit` holds, and `otherwise` for the others and NaN."""
        holds = self._builder.fcmp_ordered(relation, self._value, self._operand(limit))
        chosen = self._builder.select(holds, then._value, self._operand(otherwise))
        return Vector(self._builder, chosen)

    def bits(self) -> "Vector":
        """The integers that have the bit patterns of these floats."""
        integers = ir.VectorType(_INT, self._width)
        return Vector(self._builder, self._builder.bitcast(self._value, integers))

    def as_floats(self) -> "Vector":
        """The floats that have these bit patterns."""
        return Vector(self._builder, self._builder.bitcast(self._value, self._floats))

    def to_floats(self) -> "Vector":
        """The floats that have these values."""
        return Vector(self._builder, self._builder.sitofp(self._value, self._floats))


def lanewise(results: int) -> Callable[[Callable[..., Any]], Any]:
    """A decorator that makes a formula on `Vector`s callable from compiled code, on vectors.

    The formula returns one `Vector` if `results` is 1, and otherwise a tuple of that many. All its
    arguments and results are vectors of floats, of one width.
    """

    def decorate(formula: Callable[..., Any]) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            # The operands arrive as one tuple. Running the formula writes its instructions.
            values = cgutils.unpack_tuple(builder, arguments[0])
            result = formula(*(Vector(builder, value) for value in values))
            if results == 1:
                return result._value
            return context.make_tuple(
                builder, signature.return_type, [part._value for part in result]
            )

        def resolve(typing_context: Any, *operands: Any) -> _Intrinsic:
            # The body of the intrinsic: each result has the type of the first operand.
            returned = operands[0] if results == 1 else types.UniTuple(operands[0], results)
            return returned(types.StarArgTuple.from_types(operands)), emit

        return intrinsic(resolve)

    return decorate


@lanewise(results=1)
def xor(a: Vector, b: Vector) -> Vector:
    """The XOR of all 512 bits, whatever they stand for. On floats it multiplies the signs."""
    return (a.bits() ^ b.bits()).as_floats()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of array[offset], in an intrinsic whose arguments begin with those two."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _emit_load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The vector that starts at array[offset], which need only be aligned as a float32 is."""
    address = _address(context, builder, signature, arguments)
    pointer = builder.bitcast(address, signature.return_type.floats.as_pointer())
    return builder.load(pointer, align=4)


@intrinsic
def load(typing_context: Any, array: Any, offset: Any) -> _Intrinsic:
    """The 512 bits from array[offset] on, as a vector: 16 float32 values, or 8 of 64 bits."""
    return _lanes(array, types.int64), _emit_load


@intrinsic
def load_wide(typing_context: Any, array: Any, offset: Any) -> _Intrinsic:
    """array[offset : offset + WIDE], as one vector."""
    return _wide(array, types.int64), _emit_load


@intrinsic
def store(typing_context: Any, array: Any, offset: Any, values: Any) -> _Intrinsic:
    """Overwrite `array`, from `offset` on, with the vector `values`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, values.floats.as_pointer()), align=4)

    return types.void(array, types.int64, values), emit


@intrinsic
def gather(typing_context: Any, indices: Any, offset: Any, array: Any) -> _Intrinsic:
    """array[indices[offset : offset + WIDTH]], for uint32 indices and float32 values."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = _address(context, builder, signature, arguments)
        source = context.make_array(array)(context, builder, arguments[2]).data
        values = ir.Constant(_FLOATS, None)
        for lane in range(WIDTH):
            index = builder.zext(builder.load(builder.gep(first, [_INT(lane)])), ir.IntType(64))
            value = builder.load(builder.gep(source, [index]))
            values = builder.insert_element(values, value, _INT(lane))
        return values

    return _lanes(indices, types.int64, array), emit


@intrinsic
def load_one(typing_context: Any, array: Any, offset: Any) -> _Intrinsic:
    """array[offset], in a loop that is to stay scalar: hardware gathers and scatters are slower.

    The load is marked as atomic only because LLVM does not vectorise a loop that has such a load.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load_atomic(address, "unordered", align=array.dtype.bitwidth // 8)

    return array.dtype(array, types.int64), emit


@intrinsic
def splat(typing_context: Any, value: Any) -> _Intrinsic:
    """A vector with `value` in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(ir.Constant(_FLOATS, None), arguments[0], _INT(0))
        # A shuffle whose indices are all 0 copies lane 0 to every lane.
        return builder.shuffle_vector(first, first, ir.Constant(_INTS, None))

    return _lanes(types.float32), emit


@intrinsic
def sign_lanes(typing_context: Any, values: Any) -> _Intrinsic:
    """An integer whose bit j is the sign bit of lane j of `values`: set if negative, or -0.0."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = builder.bitcast(arguments[0], _INTS)
        return _mask(builder, builder.icmp_signed("<", whole, ir.Constant(_INTS, None)))

    return types.int64(_lanes), emit


@intrinsic
def zero_lanes(typing_context: Any, values: Any) -> _Intrinsic:
    """An integer whose bit j is set if lane j of `values` is zero."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _mask(builder, builder.fcmp_ordered("==", arguments[0], ir.Constant(_FLOATS, None)))

    return types.int64(_lanes), emit


def _mask(builder: Any, holds: Any) -> Any:
    """The int64 whose bit j is lane j of `holds`, the result of a comparison of vectors."""
    return builder.zext(builder.bitcast(holds, ir.IntType(WIDTH)), ir.IntType(64))


@intrinsic
def prefetch(typing_context: Any, array: Any, offset: Any) -> _Intrinsic:
    """Ask the CPU to bring array[offset] into its cache. An offset past the end does no harm."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = builder.bitcast(
            _address(context, builder, signature, arguments), cgutils.voidptr_t
        )
        hint_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INT, _INT, _INT])
        hint = cgutils.get_or_insert_function(builder.module, hint_type, "llvm.prefetch.p0")
        read, keep_close, data = _INT(0), _INT(3), _INT(1)
        builder.call(hint, [address, read, keep_close, data])

    return types.void(array, types.int64), emit


@intrinsic
def take_ticket(typing_context: Any, counter: Any) -> _Intrinsic:
    """Return counter[0] and add 1 to it, atomically, so that threads can share a queue."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", address, ir.IntType(64)(1), "monotonic")

    return types.int64(counter), emit
