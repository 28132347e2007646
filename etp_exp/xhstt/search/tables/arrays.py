"""Small conversions from Python's collections."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from etp_exp.kit import Array, Lists


def integers(values: Iterable[int]) -> Array:
    return np.fromiter(values, np.int64)


def firsts(sizes: Iterable[int]) -> Array:
    """Where each of some runs starts, and where the last one ends."""
    return np.cumsum(integers(chain([0], sizes)))


def ragged(rows: Sequence[Sequence[int]]) -> Lists:
    items = integers(chain.from_iterable(rows))
    return Lists(firsts(map(len, rows)).astype(np.uint32), items.astype(np.uint32))


def as_words(members: Array) -> Array:
    """Sets as rows of 64-bit words, from truth values along the last axis."""
    size = members.shape[-1]
    padded = np.zeros((*members.shape[:-1], 64 * word_count(size)), bool)
    padded[..., :size] = members
    return np.packbits(padded, axis=-1, bitorder="little").view("<i8")


def word_count(resources: int) -> int:
    return max(-(-resources // 64), 1)
