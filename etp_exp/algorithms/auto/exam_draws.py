"""Choose the exams to visit. One that keeps moving costs much time and gains little."""

import numpy as np

from etp_exp.compiled.jit import Array

_MEMORY = 0.5  # the share of the counted moves and draws that is kept at each thinning
_MOST_COPIES = 20  # of an exam in the list


class ExamDraws:
    """The list of `exams` from which visits are drawn. A restless exam has fewer copies in it.

    Args:
        units: One exam of each set that must share a period.
        moved: The kernel's count of each exam's moves.
        most_moving: An exam that moves in a larger share of its visits is drawn less often.
    """

    def __init__(self, units: Array, moved: Array, most_moving: float) -> None:
        self.exams = self._units = units
        self.drawn = 0  # since the last thinning
        self._moved, self._most_moving = moved, most_moving
        self._recent_moves, self._recent_draws = np.zeros((2, len(moved)))
        moved[:] = 0

    def thin(self) -> None:
        """Make the list anew, from how often each exam has moved when it was drawn."""
        share = np.bincount(self.exams, minlength=len(self._moved)) / len(self.exams)
        self._recent_draws = _MEMORY * self._recent_draws + self.drawn * share
        self._recent_moves = _MEMORY * self._recent_moves + self._moved
        self.drawn = self._moved[:] = 0
        ceiling = self._most_moving * (self._recent_draws + 1)
        kept = ceiling / np.maximum(self._recent_moves, ceiling)
        self.exams = np.repeat(self._units, np.ceil(_MOST_COPIES * kept[self._units]).astype(int))
