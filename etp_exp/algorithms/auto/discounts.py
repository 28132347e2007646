"""Discounts on the periods where each exam has lately been, kept within a state's cost rows."""

import numpy as np

from etp_exp.compiled.jit import Array
from etp_exp.search.state.state import State


class Discounts:
    """The state's cost is too low by their `total`."""

    def __init__(self, state: State) -> None:
        self._state, self._units = state, np.unique(state.costs.unit)
        self._habit = np.zeros(state.costs.cost.shape, np.float32)
        self._given = np.zeros_like(state.costs.cost)

    def remember(self, weight: float, most: float) -> None:
        """Mix the present periods into the habits, with a weight from 0 to 1.

        A period where an exam has been all the time then gets the discount `most`.
        """
        self._habit *= 1 - weight
        self._habit[self._places()] += weight
        given, before = (most * self._habit + 0.5).astype(np.int32), self.total()
        self._state.costs.cost[:] += self._given - given
        self._given = given
        self._state.tally.cost += before - self.total()

    def forget(self) -> None:
        self.remember(0, 0)
        self._habit[:] = 0

    def total(self) -> int:
        return int(self._given[self._places()].sum())

    def _places(self) -> tuple[Array, Array]:
        return self._units, self._state.schedule.period[self._units]
