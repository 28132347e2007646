"""A small explicit generator (Wang Yi's wyrand), whose state is an array of one word."""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from etp_exp.compiled.bits import lowest_bit
from etp_exp.compiled.jit import Array, inline, intrinsic, signed

_STEP, _MIX = np.uint64(0xA0761D6478BD642F), np.uint64(0xE7037ED1A0B428DB)
_MULTIPLIER = np.uint64(6364136223846793005)
_LOG_2 = math.log(2)
_MINUS_LOG_UPPER_HALF = np.array([-math.log((256.5 + i) / 512) for i in range(256)])


def seeded(rng: np.random.Generator) -> Array:
    """Make a generator of random numbers for kernels.

    Args:
        rng: `run.rng`, from which it takes its seed.

    Returns:
        The generator, for `below`, `uniform` and `exponential`. It is an array of one word.

    Example:
        >>> rng = seeded(run.rng)
        >>> event = below(rng, events)
    """
    return rng.integers(2**64, size=1, dtype=np.uint64)


@intrinsic
def _high_product(_: Any, a: Any, b: Any) -> Any:
    """The upper 64 bits of a × b."""

    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(factor, wide) for factor in args))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return types.uint64(types.uint64, types.uint64), emit


@inline
def draw(rng: Array) -> Any:
    """64 random bits."""
    word = rng[0] + _STEP
    rng[0] = word
    return _high_product(word, word ^ _MIX) ^ (word * (word ^ _MIX))


@inline
def below(rng: Array, limit: int) -> int:
    """A uniform integer from 0 to limit − 1."""
    return scaled(draw(rng), limit)


@inline
def scaled(word: Any, limit: int) -> int:
    return signed(_high_product(word, np.uint64(limit)))


@inline
def stirred(word: Any) -> Any:
    """A quick successor of a random word, good in its upper bits, for a short run of `scaled`."""
    return word * _MULTIPLIER + _STEP


@inline
def uniform(rng: Array) -> float:
    return signed(draw(rng) >> np.uint64(11)) * 2.0**-53


@inline
def rounded(rng: Array, amount: float) -> int:
    """Rounded up or down at random, so that the mean is exact."""
    return int(amount + uniform(rng))


@inline
def exponential(rng: Array) -> float:
    """−log(u) for uniform u, so that `delta <= T * exponential(rng)` is the Metropolis rule.

    The trailing zeros of a word give u's binary exponent, and a table gives the rest.
    """
    word = draw(rng)
    return lowest_bit(word) * _LOG_2 + _MINUS_LOG_UPPER_HALF[word >> np.uint64(56)]


@inline
def shuffle_step(rng: Array, items: Array, position: int, size: int) -> int:
    """Step `position` of a Fisher-Yates shuffle of the first `size` items. Returns the item."""
    other = position + below(rng, size - position)
    items[position], items[other] = items[other], items[position]
    return items[position]
