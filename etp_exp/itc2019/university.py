"""The type of problem: a university's classes, with student sectioning."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from etp_exp.itc2019.checker import verdict_of
from etp_exp.itc2019.model import Assignment, UniversityData
from etp_exp.itc2019.reader import read_fields
from etp_exp.itc2019.solution_file import format_assignment, parse_assignment
from etp_exp.itc2019.view import format_rooms
from etp_exp.kit import BaseProblem, Verdict


@dataclass(frozen=True, eq=False, repr=False)
class University(UniversityData, BaseProblem):
    """An instance of ITC-2019: give each class a time and a room, and put students in classes.

    Its solutions are of the class `Assignment`.

    Example:
        >>> problem = etp_exp.read("muni-fi-spr16.xml")
        >>> problem.classes[0].times, problem.weights.student
    """

    solution_suffix = ".xml"
    auto_stage = "etp_exp.itc2019.auto.stage.UniversityAuto"

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read a file in the competition's format."""
        return cls(**read_fields(Path(path)))

    def empty(self) -> Assignment:
        """A solution in which no class is placed, and no student enrolled."""
        nothing = (None,) * len(self.classes)
        return Assignment(nothing, nothing, np.zeros((0, 2), np.int32))

    def check(self, solution: Assignment) -> Verdict:
        """The hard violations, and the weighted time, room, distribution and student costs."""
        return verdict_of(self, solution)

    def format_solution(self, solution: Assignment) -> str:
        """A solution in the competition's format."""
        return format_assignment(self, solution)

    def parse_solution(self, text: str) -> Assignment:
        """Read a solution in the competition's format."""
        return parse_assignment(self, text)

    def format_view(self, solution: Assignment) -> str:
        """A page with the week of each room."""
        return format_rooms(self, solution, self.check(solution))

    def describe(self) -> dict[str, int | float | str]:
        """The instance's sizes and weights."""
        classes = max(len(self.classes), 1)
        required = sum(rule.required for rule in self.distributions)
        return {
            "format": "itc2019",
            "classes": len(self.classes),
            "courses": len(self.courses),
            "rooms": len(self.rooms),
            "students": len(self.students),
            "kinds_of_student": len({frozenset(student.courses) for student in self.students}),
            "weeks": self.weeks,
            "times_per_class": round(sum(len(c.times) for c in self.classes) / classes, 1),
            "rooms_per_class": round(sum(len(c.rooms) for c in self.classes) / classes, 1),
            "hard_distributions": required,
            "soft_distributions": len(self.distributions) - required,
            **{f"{part}_weight": weight for part, weight in self.weights._asdict().items()},
        }

    def __repr__(self) -> str:
        sizes = f"{len(self.classes)} classes, {len(self.rooms)} rooms"
        return f"<University {self.name}: {sizes}, {len(self.students)} students>"
