"""XHSTT as a type of problem."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from etp_exp.kit import BaseProblem, InputError, Verdict, XmlDocument
from etp_exp.xhstt.checker import Defect, find_defects, verdict_of
from etp_exp.xhstt.constraints import Constraint, LinkEvents, Usage
from etp_exp.xhstt.files import archive
from etp_exp.xhstt.files.constraints import read_constraints
from etp_exp.xhstt.files.school import SchoolReader
from etp_exp.xhstt.files.solutions import SolutionReader, solution_group
from etp_exp.xhstt.model import NONE, School
from etp_exp.xhstt.timetable import SchoolTimetable
from etp_exp.xhstt.view import format_view


@dataclass(frozen=True, repr=False)
class HighSchool(School, BaseProblem):
    """An instance of XHSTT, the format for high-school timetabling.

    A solution is a `SchoolTimetable`. The problem holds nothing of the past timetables that its
    file may have, so no solver can see them.

    Attributes:
        constraints: Its constraints, in file order.
        packed_xml: The instance's own element, compressed. Each solution's file repeats it.

    Example:
        >>> problem = etp_exp.read("xhstt/BR-SA-00")
        >>> problem.check(problem.empty()).hard["AssignTime"]
        150
    """

    constraints: tuple[Constraint, ...]
    packed_xml: bytes

    two_level = True
    solution_suffix = ".xml"
    auto_stage = "etp_exp.xhstt.GuidedAnnealing"

    @classmethod
    def read(cls, path: Path, *_: Any, instance: str | None = None) -> Self:
        """Read an instance from an archive.

        Args:
            path: The archive.
            instance: The instance's id, which is needed if the archive holds several.

        Returns:
            The problem.
        """
        document = XmlDocument.read(Path(path), archive.ROOT)
        element = archive.chosen_instance(document, None if instance is None else str(instance))
        reader = SchoolReader(document, element)
        constraints = read_constraints(reader)
        return cls(
            **vars(reader.school), constraints=constraints, packed_xml=archive.packed(element)
        )

    @classmethod
    def instances_in(cls, path: Path) -> list[str] | None:
        """The ids of the instances in the archive at `path`, or None if it holds just one."""
        ids = list(archive.instances_of(XmlDocument.read(Path(path), archive.ROOT)))
        return None if len(ids) == 1 else ids

    def empty(self) -> SchoolTimetable:
        """The timetable that has only what is preassigned."""
        return SchoolTimetable.of()

    def check(self, solution: SchoolTimetable) -> Verdict:
        """Score a `solution`. The terms are the weighted costs of each kind of constraint."""
        return verdict_of(self, self.constraints, self.defects(solution))

    def defects(self, solution: SchoolTimetable) -> list[Defect]:
        """Every point, hard or soft, at which a `solution` has a cost."""
        return find_defects(self.constraints, Usage(self, solution))

    def format_solution(self, solution: SchoolTimetable) -> str:
        """An archive of the instance and this `solution`, as other XHSTT programs want it."""
        return archive.format_archive(self.packed_xml, solution_group(self, solution))

    def parse_solution(self, text: str) -> SchoolTimetable:
        """The solution of this instance in an archive's `text`, or the best if it has several."""
        solutions = [one for group in self.solutions_in(text).values() for one in group]
        if not solutions:
            raise InputError(f"the archive holds no solution of the instance {self.id!r}")
        return solutions[0] if len(solutions) == 1 else min(solutions, key=self._cost_pair)

    def solutions_in(self, text: str) -> dict[str, list[SchoolTimetable]]:
        """All the solutions of this instance in an archive's `text`, by the id of their group."""
        return SolutionReader(self, XmlDocument.parse(text, archive.ROOT)).by_group()

    def format_instance(self) -> str:
        """An archive of this instance alone, without the past timetables of its file."""
        return archive.format_archive(self.packed_xml)

    def format_view(self, solution: SchoolTimetable) -> str:
        """A page with the week of each resource under a `solution`."""
        return format_view(self, self.constraints, Usage(self, solution))

    def describe(self) -> dict[str, int]:
        """The instance's sizes. Resources are counted in all, and for each type."""
        types = Counter(resource.type for resource in self.resources)
        links = [each.points for each in self.constraints if isinstance(each, LinkEvents)]
        required = [constraint for constraint in self.constraints if constraint.required]
        return {
            "times": len(self.times),
            "days": len(self.days),
            "resources": len(self.resources),
            **{f"resources_{kind}": count for kind, count in types.items()},
            "events": len(self.events),
            "duration": sum(event.duration for event in self.events),
            "preassigned_times": len([event for event in self.events if event.time != NONE]),
            "open_slots": sum(len(event.open_slots) for event in self.events),
            "linked_groups": sum(map(len, links)),
            "hard_constraints": len(required),
            "soft_constraints": len(self.constraints) - len(required),
        }

    def __repr__(self) -> str:
        sizes = f"{len(self.events)} events, {len(self.times)} times, {len(self.resources)}"
        return f"<HighSchool {self.id}: {sizes} resources>"

    def _cost_pair(self, solution: SchoolTimetable) -> tuple[int, int]:
        verdict = self.check(solution)
        return verdict.infeasibility, verdict.objective
