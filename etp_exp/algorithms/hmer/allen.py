"""Allen's interval algebra, and dynamic path consistency (Hmer and Mouhoub 2016, Fig. 1).

A constraint between two intervals is a set of the 13 primitive relations, held as a bit mask.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product

Interval = tuple[int, int]

_INTERVALS = list(combinations(range(6), 2))  # six points can order three intervals in every way


def _signature(x: Interval, y: Interval) -> tuple[int, ...]:
    return tuple((a > b) - (a < b) for a, b in product(x, y))


_SIGNATURES = sorted({_signature(x, y) for x, y in product(_INTERVALS, repeat=2)})


def primitive(x: Interval, y: Interval) -> int:
    """The relation in which x stands to y."""
    return 1 << _SIGNATURES.index(_signature(x, y))


ANY = (1 << len(_SIGNATURES)) - 1
EARLIER = primitive((0, 1), (2, 3)) | primitive((0, 1), (1, 2))  # before, or meets
LATER = primitive((2, 3), (0, 1)) | primitive((1, 2), (0, 1))
APART = EARLIER | LATER
EQUAL = primitive((0, 1), (0, 1))
STARTS, STARTED_BY = primitive((0, 1), (0, 2)), primitive((0, 2), (0, 1))

_TRIANGLES = {
    (primitive(x, y), primitive(y, z), primitive(x, z)) for x, y, z in product(_INTERVALS, repeat=3)
}
_INVERSES = {primitive(x, y): primitive(y, x) for x, y in product(_INTERVALS, repeat=2)}


@cache
def compose(first: int, second: int) -> int:
    """What x may be to z, if x is `first` to y, and y is `second` to z."""
    return sum({xz for xy, yz, xz in _TRIANGLES if xy & first and yz & second})


@cache
def inverse(constraint: int) -> int:
    return sum(back for there, back in _INVERSES.items() if there & constraint)


class ContradictionError(Exception):
    """The constraints among these intervals cannot all hold."""

    def __init__(self, intervals: frozenset[int]) -> None:
        super().__init__(intervals)
        self.intervals = intervals


class Network:
    """Constraints between numbered intervals, kept path consistent as they are added."""

    def __init__(self) -> None:
        self._known: dict[int, dict[int, int]] = defaultdict(dict)
        self._because: dict[frozenset[int], frozenset[int]] = {}

    def constraints(self) -> Iterator[tuple[int, int, int]]:
        """Every (x, y, constraint) with x < y that says anything."""
        for x, row in self._known.items():
            yield from ((x, y, constraint) for y, constraint in row.items() if x < y)

    def restrict(self, x: int, y: int, constraint: int) -> None:
        """Add a constraint, and all that follows from it along any path of two constraints."""
        pending = [(x, y)] if self._narrow(x, y, constraint, frozenset((x, y))) else []
        while pending:
            x, y = pending.pop()
            for a, b in ((x, y), (y, x)):
                for k, onward in list(self._known[b].items()):
                    implied = compose(self._known[a][b], onward)
                    if k != a and self._known[a].get(k, ANY) & ~implied:
                        self._narrow(a, k, implied, self._reason(a, b) | self._reason(b, k))
                        pending.append((a, k))

    def _reason(self, x: int, y: int) -> frozenset[int]:
        return self._because.get(frozenset((x, y)), frozenset())

    def _narrow(self, x: int, y: int, constraint: int, reason: frozenset[int]) -> bool:
        old = self._known[x].get(y, ANY)
        if old & constraint == old:
            return False
        self._because[frozenset((x, y))] = reason | self._reason(x, y)
        if not old & constraint:
            raise ContradictionError(self._reason(x, y))
        self._known[x][y], self._known[y][x] = old & constraint, inverse(old & constraint)
        return True
