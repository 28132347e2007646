"""Exam instances without rooms, around a planted feasible timetable."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from numpy.random import Generator

from etp_exp.datasets.generators.planting import enrol_in_exams, require_sizes
from etp_exp.formats.output import write_text


@dataclass
class Sizes:
    events: int = 80
    students: int = 300
    periods: int = 18

    def __post_init__(self) -> None:
        require_sizes(self, events=1, students=0, periods=1)


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    period = random.permutation(sizes.events) % sizes.periods
    attendance = enrol_in_exams(period, sizes.students, random)
    names = [f"{exam + 1:04}" for exam in range(sizes.events)]
    taken = [names[exam] for exam in attendance.indices.tolist()]
    enrolments = zip(names, attendance.sum(axis=0), strict=True)
    texts = {
        ".crs": "".join(f"{name} {size}\n" for name, size in enrolments),
        ".stu": "".join(" ".join(taken[a:b]) + "\n" for a, b in pairwise(attendance.indptr)),
        ".periods": f"{sizes.periods}\n",
    }
    for suffix, text in texts.items():
        write_text(path if path.suffix.lower() == suffix else path.with_suffix(suffix), text)
    return "".join(f"{name} {p}\n" for name, p in zip(names, period, strict=True))
