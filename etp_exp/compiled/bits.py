"""Sets as rows of 64-bit words, and ragged lists."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from scipy.sparse import csr_array

from etp_exp.compiled.jit import Array, inline, intrinsic, kernel, signed

NONE = -1
ZERO, ONE = np.uint64(0), np.uint64(1)


@intrinsic
def popcount(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The index of the lowest set bit, or 64."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), emit


@inline
def bit(item: int) -> np.uint64:
    return ONE << np.uint64(item & 63)


@inline
def has(sets: Array, row: int, item: int) -> bool:
    return sets[row, item >> 6] & bit(item) != ZERO


@inline
def flip(sets: Array, row: int, item: int) -> None:
    sets[row, item >> 6] ^= bit(item)


@inline
def next_member(sets: Array, row: int, start: int) -> int:
    """The least member that is `start` or more, or NONE."""
    skipped = bit(start) - ONE
    for w in range(start >> 6, sets.shape[1]):
        word = sets[row, w] & ~skipped
        if word:
            return 64 * w + lowest_bit(word)
        skipped = ZERO
    return NONE


@inline
def nth_member(sets: Array, row: int, n: int) -> int:
    """The member that has n lesser ones. There must be one."""
    w = 0
    while n >= popcount(sets[row, w]):
        n, w = n - popcount(sets[row, w]), w + 1
    word = sets[row, w]
    for _ in range(n):
        word &= word - ONE
    return 64 * w + lowest_bit(word)


class Lists(NamedTuple):
    """Row r is `items[start[r] : start[r + 1]]`."""

    start: Array
    items: Array


@inline
def span(lists: Lists, row: int) -> range:
    return range(lists.start[row], lists.start[row + 1])


@inline
def count(lists: Lists, row: int) -> int:
    return signed(lists.start[row + 1]) - signed(lists.start[row])


@inline
def item(lists: Lists, row: int, position: int) -> int:
    return signed(lists.items[lists.start[row] + position])


def lists_of(matrix: Array | csr_array) -> Lists:
    """The columns of each row's nonzero entries."""
    if isinstance(matrix, csr_array):
        return Lists(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32))
    start = np.concatenate([[0], np.cumsum(np.count_nonzero(matrix, axis=1))])
    return Lists(start.astype(np.uint32), np.nonzero(matrix)[1].astype(np.uint32))


def empty_sets(rows: int, universe: int) -> Array:
    return np.zeros((rows, max(-(-universe // 64), 1)), np.uint64)


def sets_of(lists: Lists, universe: int, spare_rows: int = 0) -> Array:
    sets = empty_sets(len(lists.start) - 1 + spare_rows, universe)
    _fill(sets, lists)
    return sets


@kernel
def _fill(sets: Array, lists: Lists) -> None:
    for row in range(len(lists.start) - 1):
        for i in span(lists, row):
            flip(sets, row, signed(lists.items[i]))
