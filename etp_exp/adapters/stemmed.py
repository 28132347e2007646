"""The harness's view of a `Problem`: courses, curricula, exams and institutions."""

import shutil
from pathlib import Path
from typing import Any

from etp_exp import formats
from etp_exp.adapters.adapter import LISTED_VIOLATIONS, Adapter
from etp_exp.base import Verdict
from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.statistics import describe


class StemmedAdapter(Adapter):
    problem: Problem
    two_level = False

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.name, self.source = problem.name, problem.source
        self.goal, self.synthetic = problem.goal, problem.synthetic

    @property
    def solution_suffix(self) -> str:  # type: ignore[override]
        return formats.solution_suffix(self.problem)

    def empty(self) -> Timetable:
        return Timetable.empty(len(self.problem.events))

    def copy(self, solution: Timetable) -> Timetable:
        return Timetable(solution.period, solution.room)

    def is_same(self, solution: Timetable, other: Timetable) -> bool:
        return isinstance(other, Timetable) and solution == other

    def check(self, solution: Timetable, listed: int | None = LISTED_VIOLATIONS) -> Verdict:
        if not isinstance(solution, Timetable):
            raise InputError(f"a Timetable is needed, not a {type(solution).__name__}")
        return check(self.problem, solution, listed=listed)

    def format_solution(self, solution: Timetable) -> str:
        return formats.format_timetable(self.problem, solution)

    def parse_solution(self, text: str, source: object = "the timetable") -> Timetable:
        return formats.parse_timetable(self.problem, text, source)

    def read_solution(self, path: Path, outdated: bool = False) -> Timetable:
        return formats.read_timetable(self.problem, path, outdated=outdated)

    def write_solution(self, solution: Timetable, path: Path) -> None:
        formats.write_timetable(self.problem, solution, path)

    def describe(self) -> dict[str, Any]:
        return describe(self.problem)

    def files(self) -> list[Path]:
        return formats.instance_files(self.source) if self.source else []

    def copy_instance(self, folder: Path) -> Path:
        assert self.source
        copy = folder / self.source.resolve().name if self.source.is_dir() else folder
        copy.mkdir(exist_ok=True)
        for file in self.files():
            shutil.copyfile(file, copy / file.name)
        return copy if self.source.is_dir() else copy / self.source.name

    def write_view(self, solution: Timetable, page: Path) -> bool:
        from etp_exp.formats.week_view import write_week_view

        write_week_view(self.problem, solution, page)
        return True
