"""256 bits of integers as one value in compiled code.

LLVM vectorises only long, plain loops, and ours are short. Lanes are its portable vector type: they
become whatever instructions the CPU has, and give the same results on every CPU.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from etp_exp.compiled.jit import INLINED, Array, intrinsic

_BYTES = 32
WORDS, INTS = _BYTES // 8, _BYTES // 4
"""How many lanes there are of 64 bits, and of 32."""

Lanes = Any


def whole_lanes(table: Array, filler: int = 0) -> Array:
    """An aligned copy, with its rows filled up to a whole number of lanes."""
    lanes = _BYTES // table.itemsize
    shape = (*table.shape[:-1], -(-table.shape[-1] // lanes) * lanes)
    memory = np.full(int(np.prod(shape)) + 2 * lanes, filler, table.dtype)
    skip = -memory.ctypes.data % (2 * _BYTES) // table.itemsize
    copy = memory[skip : skip - 2 * lanes or None].reshape(shape)
    copy[..., : table.shape[-1]] = table
    return copy


class _LanesType(types.Type):
    def __init__(self, item: Any) -> None:
        self.item = item
        self.vector = ir.VectorType(ir.IntType(item.bitwidth), 8 * _BYTES // item.bitwidth)
        super().__init__(f"Lanes({item})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, kind.vector)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind, index_kind = signature.args[:2]
    table = context.make_array(kind)(context, builder, args[0])
    parts = zip(cgutils.unpack_tuple(builder, args[1]), index_kind, strict=True)
    index = [context.cast(builder, value, part, types.intp) for value, part in parts]
    pointer = cgutils.get_item_pointer(context, builder, kind, table, index)
    return builder.bitcast(pointer, _LanesType(kind.dtype).vector.as_pointer())


@intrinsic
def load(_: Any, table: Any, index: Any) -> Any:
    """The lanes that begin at `table[index]`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=1)

    return _LanesType(table.dtype)(table, index), emit


@intrinsic
def store(_: Any, table: Any, index: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=1)

    return types.void(table, index, lanes), emit


def _operands(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """Two vectors. A number on the right stands for itself in every lane."""
    left, right = signature.args
    if isinstance(right, _LanesType):
        return args[0], args[1]
    number, index = context.cast(builder, args[1], right, left.item), ir.IntType(32)
    first = builder.insert_element(left.vector(None), number, index(0))
    zeros = ir.VectorType(index, left.vector.count)(None)
    return args[0], builder.shuffle_vector(first, first, zeros)


@intrinsic
def at_most(_: Any, lanes: Any, bound: Any) -> Any:
    """A word whose bit i says whether lane i is at most the bound."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        compare = builder.icmp_signed if lanes.item.signed else builder.icmp_unsigned
        answers = compare("<=", *_operands(context, builder, signature, args))
        return builder.zext(
            builder.bitcast(answers, ir.IntType(lanes.vector.count)), ir.IntType(64)
        )

    return types.uint64(lanes, bound), emit


@intrinsic
def zeros_for(_: Any, table: Any) -> Any:
    kind = _LanesType(table.dtype)
    return kind(table), lambda *_: kind.vector(None)


def _call(builder: Any, name: str, result: Any, vector: Any) -> Any:
    """Call one of LLVM's own functions of a vector."""
    name = f"llvm.{name}.v{vector.type.count}i{vector.type.element.width}"
    kind = ir.FunctionType(result, [vector.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [vector])


@intrinsic
def popcounts(_: Any, lanes: Any) -> Any:
    return lanes(lanes), lambda _, builder, __, args: _call(builder, "ctpop", lanes.vector, *args)


@intrinsic
def lane_sum(_: Any, lanes: Any) -> Any:
    """The sum of 64-bit lanes, as a signed number."""

    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return _call(builder, "vector.reduce.add", ir.IntType(64), *args)

    return types.int64(lanes), emit


@intrinsic
def lane_min(_: Any, lanes: Any) -> Any:
    """The least of signed 32-bit lanes."""

    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        least = _call(builder, "vector.reduce.smin", ir.IntType(32), *args)
        return builder.sext(least, ir.IntType(64))

    return types.int64(lanes), emit


@intrinsic
def minimum(_: Any, left: Any, right: Any) -> Any:
    """The lesser of each two signed lanes."""

    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed("<", *args), *args)

    return left(left, right), emit


def _define(instruction: str, *symbols: Callable[..., Any]) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return getattr(builder, instruction)(*_operands(context, builder, signature, args))

        return left(left, right), emit

    def select(left: Any, right: Any) -> Any:
        return (lambda left, right: apply(left, right)) if isinstance(left, _LanesType) else None

    for symbol in symbols:
        overload(symbol, strict=False, jit_options=INLINED)(select)


_define("add", operator.add, operator.iadd)
_define("sub", operator.sub, operator.isub)
_define("mul", operator.mul)
_define("ashr", operator.rshift)
_define("shl", operator.lshift)
_define("and_", operator.and_)
_define("or_", operator.or_, operator.ior)
_define("xor", operator.xor, operator.ixor)
