"""What the checker says of a timetable."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

_MOST_PRINTED = 5


@dataclass(frozen=True)
class Violation:
    """One violation of a hard constraint, for `Verdict.violations`.

    Args:
        constraint: Its key in `Verdict.hard`, or "unplaced".
        events: The events that break it, as numbers in a `Problem`. Other types give names.
        message: A sentence that names them.
    """

    constraint: str
    events: tuple[Any, ...]
    message: str


@dataclass(frozen=True)
class Verdict:
    """A timetable's score. Its hard and soft terms are those of the events that are placed.

    Args:
        hard: How often, or how badly, each hard constraint is broken.
        soft: The weighted cost of each soft constraint.
        unplaced: The events that have no place.
        distance_to_feasibility: The students of those events, by which ITC-2007 ranked them.
        violations: What is broken, in words.
        abridged: The constraints with more violations than are listed.

    Example:
        >>> verdict = etp_exp.check(problem, timetable)
        >>> [violation.message for violation in verdict.violations]
    """

    hard: Mapping[str, int]
    soft: Mapping[str, int]
    unplaced: int = 0
    distance_to_feasibility: int = 0
    violations: tuple[Violation, ...] = ()
    abridged: tuple[str, ...] = ()

    @property
    def cost(self) -> int:
        return sum(self.soft.values())

    @property
    def objective(self) -> int:
        """The sum of the soft terms, whether or not the timetable is feasible."""
        return self.cost

    @property
    def infeasibility(self) -> int:
        """The unplaced events plus all hard violations."""
        return self.unplaced + sum(self.hard.values())

    @property
    def valid(self) -> bool:
        """Whether the events that are placed break no hard constraint."""
        return not any(self.hard.values())

    @property
    def feasible(self) -> bool:
        return self.valid and self.unplaced == 0

    def __repr__(self) -> str:
        return f"<Verdict: {self._headline()}>"

    def __str__(self) -> str:
        """The soft costs, the hard constraints that are broken, and the first violations."""
        broken = {name: count for name, count in self.hard.items() if count}
        lines, width = [self._headline()], max(map(len, [*broken, *self.soft]), default=0)
        for kind, terms in (("hard", broken), ("soft", self.soft)):
            lines += [f"  {kind}  {name:{width}} {value:>8}" for name, value in terms.items()]
        lines += [f"  {violation.message}" for violation in self.violations[:_MOST_PRINTED]]
        more = len(self.violations) > _MOST_PRINTED
        return "\n".join(lines + ["  ... and more in .violations"] * more)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(str(self))

    def _headline(self) -> str:
        counts = {"unplaced": self.unplaced, "hard violations": sum(self.hard.values())}
        faults = ", ".join(f"{name}: {count}" for name, count in counts.items() if count)
        return f"NOT feasible ({faults})" if faults else f"feasible, cost {self.cost}"
