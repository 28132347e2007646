"""Test or price 16 neighbouring entries of an array at once, in compiled code.

Each function works on `array[first : first + 16]`. A test gives a mask, whose bit i answers for
entry `first + i`. LLVM turns these into whatever vector instructions the processor has, with the
same results on every processor.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from etp_exp.kit import Array

LANES = 16
ALL_LANES = 2**LANES - 1

_CACHE_LINE = 64
_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic


def aligned(size: int, dtype: Any, filler: float = 0) -> Array:
    """A new array that starts on a cache line, which makes reading 16 entries twice as fast."""
    memory = np.full(size + _CACHE_LINE, filler, dtype)
    skipped = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
    return memory[skipped : skipped + size]


def block_starts(sizes: Any) -> Array:
    """Where each row starts, and the last ends, if each is filled up to a multiple of 16."""
    blocks = -(-np.asarray(sizes, np.int64) // LANES)
    return np.concatenate([[0], np.cumsum(blocks * LANES)])


class _CostsType(types.Type):
    """16 floats that stay in a register."""


_COSTS = _CostsType("sixteen_costs")


@extending.register_model(_CostsType)
class _CostsModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS)


def _pointer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """The address of the entries that the first two arguments name."""
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    first = context.cast(builder, args[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), LANES)
    return builder.bitcast(builder.gep(data, [first]), vector.as_pointer())


def _repeated(context: Any, builder: Any, signature: Any, args: Any, dtype: Any) -> Any:
    """The last argument, in every lane."""
    value = context.cast(builder, args[-1], signature.args[-1], dtype)
    single = builder.insert_element(
        ir.VectorType(value.type, LANES)(None), value, ir.IntType(32)(0)
    )
    return builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), LANES)(None))


def _test(holds: Callable[[Any, Any, Any], Any]) -> Callable[[Array, int, Any], int]:
    """A compiled function of an array, a first index and a number, which gives a mask."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        entries = builder.load(_pointer(context, builder, signature, args), align=4)
        number = _repeated(context, builder, signature, args, signature.args[0].dtype)
        mask = builder.bitcast(holds(builder, entries, number), ir.IntType(LANES))
        return builder.zext(mask, ir.IntType(64))

    def test(_: Any, array: Any, first: Any, number: Any) -> Any:
        return types.int64(array, first, number), emit

    return _intrinsic(test)


less = _test(lambda builder, entries, x: builder.icmp_signed("<", entries, x))
greater = _test(lambda builder, entries, x: builder.icmp_signed(">", entries, x))
equal = _test(lambda builder, entries, x: builder.icmp_signed("==", entries, x))
has_any = _test(
    lambda b, entries, bits: b.icmp_signed("!=", b.and_(entries, bits), bits.type(None))
)
has_all = _test(lambda b, entries, bits: b.icmp_signed("==", b.and_(entries, bits), bits))
dearer = _test(lambda builder, costs, x: builder.fcmp_ordered(">", costs, x))
cheaper = _test(lambda builder, costs, x: builder.fcmp_ordered("<", costs, x))


@_intrinsic
def load(_: Any, costs: Any, first: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, args), align=4)

    return _COSTS(costs, first), emit


@_intrinsic
def store(_: Any, costs: Any, first: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _pointer(context, builder, signature, args), align=4)

    return types.void(costs, first, values), emit


@_intrinsic
def plus_where(_: Any, values: Any, mask: Any, amount: Any) -> Any:
    """The values, with the amount added in the lanes of the mask."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = builder.trunc(args[1], ir.IntType(LANES))
        chosen = builder.bitcast(bits, ir.VectorType(ir.IntType(1), LANES))
        raised = builder.fadd(args[0], _repeated(context, builder, signature, args, types.float32))
        return builder.select(chosen, raised, args[0])

    return _COSTS(values, types.int64, amount), emit


@_intrinsic
def plus_scaled(_: Any, values: Any, others: Any, factor: Any) -> Any:
    """values + others × factor."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        factors = _repeated(context, builder, signature, args, types.float32)
        return builder.fadd(args[0], builder.fmul(args[1], factors))

    return _COSTS(values, others, factor), emit


@_intrinsic
def least(_: Any, values: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        kind = ir.FunctionType(ir.FloatType(), [_FLOATS])
        name = f"llvm.vector.reduce.fmin.v{LANES}f32"
        function = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.call(function, args, fastmath=("nnan",))

    return types.float32(values), emit
