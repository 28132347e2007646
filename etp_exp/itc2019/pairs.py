"""List the pairs within groups, without a loop in Python."""

import numpy as np


def pairs_within(groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All pairs of positions i < j at which a sorted array has the same value."""
    positions = np.arange(len(groups))
    later = np.searchsorted(groups, groups, side="right") - positions - 1
    first = np.repeat(positions, later)
    offset = np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
    return first, first + 1 + offset
