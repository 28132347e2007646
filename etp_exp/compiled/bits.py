"""Sets as rows of 64-bit words, and ragged lists."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable
from scipy.sparse import csr_array

from etp_exp.compiled.jit import Array, F, inline, kernel, signed

NONE = -1
ZERO, ONE = np.uint64(0), np.uint64(1)


def _compiled_as(emit: Callable[..., Any]) -> Callable[[F], F]:
    """In compiled code, let a function of a word be the one instruction that `emit` writes."""

    def signature(word: Any) -> Any:
        return types.int64(types.uint64) if isinstance(word, types.Integer) else None

    def register(function: F) -> F:
        type_callable(function)(lambda _: signature)
        lower_builtin(function, types.uint64)(lambda _, builder, __, args: emit(builder, args[0]))
        return function

    return register


@_compiled_as(lambda builder, word: builder.ctpop(word))
def popcount(word: Any) -> int:
    """Count the bits that are set in a word.

    Args:
        word: A `np.uint64`.

    Returns:
        A number from 0 to 64.

    Example:
        >>> in_both = popcount(sets[first, 0] & sets[second, 0])
    """
    return int(word).bit_count()


@_compiled_as(lambda builder, word: builder.cttz(word, ir.IntType(1)(0)))
def lowest_bit(word: Any) -> int:
    """Find the lowest bit that is set in a word.

    Args:
        word: A `np.uint64`.

    Returns:
        Its index, or 64 if no bit is set.

    Example:
        >>> first_free = lowest_bit(~busy[room, 0])
    """
    number = int(word)
    return (number & -number).bit_length() - 1 if number else 64


@inline
def bit(item: int) -> np.uint64:
    """Make the word in which only one item's bit is set.

    Args:
        item: 0 or more. Its word in a set is number `item // 64`.

    Returns:
        A `np.uint64`. Do not mix it with signed numbers, or Numba may make a float of the result.

    Example:
        >>> is_busy = (busy[room, 0] & bit(period)) != 0
    """
    return ONE << np.uint64(item & 63)


@inline
def has(sets: Array, row: int, item: int) -> bool:
    """Ask whether a set holds an item.

    Args:
        sets: From `empty_sets`.
        row: Which of the sets.
        item: The item.

    Returns:
        Whether it is a member.

    Example:
        >>> is_busy = has(busy, room, period)
    """
    return sets[row, item >> 6] & bit(item) != ZERO


@inline
def flip(sets: Array, row: int, item: int) -> None:
    """Add an item to a set, or remove it if it is there.

    Args:
        sets: From `empty_sets`.
        row: Which of the sets.
        item: The item.

    Example:
        >>> flip(busy, room, period)
    """
    sets[row, item >> 6] ^= bit(item)


@inline
def next_member(sets: Array, row: int, start: int) -> int:
    """Find a set's next member, as a way to go through them all.

    Args:
        sets: From `empty_sets`.
        row: Which of the sets.
        start: Where to begin.

    Returns:
        The least member that is `start` or more, or -1 if there is none.

    Example:
        >>> period = next_member(busy, room, 0)
        >>> while period != -1:
        ...     period = next_member(busy, room, period + 1)
    """
    skipped = bit(start) - ONE
    for w in range(start >> 6, sets.shape[1]):
        word = sets[row, w] & ~skipped
        if word:
            return 64 * w + lowest_bit(word)
        skipped = ZERO
    return NONE


@inline
def nth_member(sets: Array, row: int, n: int) -> int:
    """Find a member by its rank, as a way to draw one at random.

    Args:
        sets: From `empty_sets`.
        row: Which of the sets.
        n: From 0. The set must have more than `n` members.

    Returns:
        The member that has `n` lesser ones.

    Example:
        >>> period = nth_member(free, room, below(rng, free_periods))
    """
    w = 0
    while n >= popcount(sets[row, w]):
        n, w = n - popcount(sets[row, w]), w + 1
    word = sets[row, w]
    for _ in range(n):
        word &= word - ONE
    return 64 * w + lowest_bit(word)


class Lists(NamedTuple):
    """Lists of unequal length, for kernels. Row r is `items[start[r] : start[r + 1]]`."""

    start: Array
    items: Array


@inline
def span(lists: Lists, row: int) -> range:
    """Find where a row's items are.

    Args:
        lists: The lists.
        row: Which of them.

    Returns:
        The row's positions in `lists.items`.

    Example:
        >>> for i in span(neighbours, event):
        ...     other = neighbours.items[i]
    """
    return range(lists.start[row], lists.start[row + 1])


@inline
def count(lists: Lists, row: int) -> int:
    return signed(lists.start[row + 1]) - signed(lists.start[row])


@inline
def item(lists: Lists, row: int, position: int) -> int:
    return signed(lists.items[lists.start[row] + position])


def lists_of(matrix: Array | csr_array) -> Lists:
    """List the columns of each row's nonzero entries. Only plain Python can call this.

    Args:
        matrix: A NumPy array of two dimensions, or a SciPy `csr_array`.

    Returns:
        One list for each row.

    Example:
        >>> neighbours = lists_of(conflicts)
    """
    if isinstance(matrix, csr_array):
        return Lists(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32))
    start = np.concatenate([[0], np.cumsum(np.count_nonzero(matrix, axis=1))])
    return Lists(start.astype(np.uint32), np.nonzero(matrix)[1].astype(np.uint32))


def empty_sets(rows: int, universe: int) -> Array:
    """Make sets of small whole numbers, as bits. Only plain Python can call this.

    Args:
        rows: How many sets.
        universe: The members may be from 0 to `universe - 1`.

    Returns:
        An array with a row of 64-bit words for each set.

    Example:
        >>> busy = empty_sets(rooms, periods)
    """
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
