"""Random numbers for kernels, which the run's seed decides."""

from etp_exp.compiled import random
from etp_exp.compiled.jit import Array
from etp_exp.search.kit.calling import anywhere


@anywhere
def below(rng: Array, limit: int) -> int:
    """Draw a uniform integer.

    Args:
        rng: `state.rng`, or a generator from `seeded`.
        limit: How many values there are.

    Returns:
        An integer from 0 to `limit - 1`.

    Example:
        >>> event = below(state.rng, events)
    """
    return random.below(rng, limit)


@anywhere
def uniform(rng: Array) -> float:
    """Draw a uniform number.

    Args:
        rng: `state.rng`, or a generator from `seeded`.

    Returns:
        A number u with 0 ≤ u < 1.

    Example:
        >>> is_swap = uniform(state.rng) < 0.8
    """
    return random.uniform(rng)


@anywhere
def exponential(rng: Array) -> float:
    """Draw from the exponential distribution, for the Metropolis rule.

    Args:
        rng: `state.rng`, or a generator from `seeded`.

    Returns:
        −log u for a uniform u. A rise d is at most T times this with probability exp(−d / T).

    Example:
        >>> attempt(state, temperature * exponential(state.rng))
    """
    return random.exponential(rng)
