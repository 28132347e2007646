"""Score a timetable. It shares no code with the search's incremental costs but the definitions."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from etp_exp.kit import Verdict, Violation
from etp_exp.xhstt.constraints import Constraint, OnResources, Usage
from etp_exp.xhstt.model import School


class Defect(NamedTuple):
    """A point at which a constraint has a cost.

    Attributes:
        constraint: The constraint, hard or soft.
        point: The number of an event or resource, a group of events, or a pair of events.
        deviation: How far the timetable is from keeping the constraint there.
        cost: The deviation under the constraint's cost function and weight.
    """

    constraint: Constraint
    point: Any
    deviation: int
    cost: int

    def describe(self, school: School) -> str:
        """A sentence that names the constraint, the point and the fault."""
        constraint = self.constraint
        return (
            f"{constraint.kind} {constraint.id!r} at {constraint.subject(self.point, school)}: "
            f"{constraint.fault.format(constraint)}: {self.deviation} (cost {self.cost})"
        )

    def names(self, school: School) -> tuple[str, ...]:
        """The id of its resource, or those of its events."""
        if isinstance(self.constraint, OnResources):
            return (school.resources[self.point].id,)
        return tuple(school.events[event].id for event in self.constraint.events_at(self.point))


def find_defects(constraints: Iterable[Constraint], usage: Usage) -> list[Defect]:
    defects = []
    for constraint in constraints:
        for point in constraint.points:
            deviation = constraint.deviation(point, usage)
            cost = constraint.cost(deviation)
            if cost:
                defects.append(Defect(constraint, point, deviation, cost))
    return defects


def verdict_of(
    school: School, constraints: Sequence[Constraint], defects: Sequence[Defect]
) -> Verdict:
    """The costs by kind of constraint. A missing time is a cost like any other, not `unplaced`."""
    hard = {constraint.kind: 0 for constraint in constraints if constraint.required}
    soft = {constraint.kind: 0 for constraint in constraints if not constraint.required}
    violations = []
    for defect in defects:
        kind = defect.constraint.kind
        if defect.constraint.required:
            hard[kind] += defect.cost
            violations.append(Violation(kind, defect.names(school), defect.describe(school)))
        else:
            soft[kind] += defect.cost
    return Verdict(hard, soft, violations=tuple(violations))
