"""How many events move when a generated school's data changes, with and without a move weight.

python -m analysis.speed mending [--classes 30] [--seconds 3] [--seeds 3]
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import etp_exp
from analysis.speed import page
from etp_exp.datasets.generators import generate
from etp_exp.problem import Problem, Timetable

WEIGHTS = {"without": None, "with": 100}


def lost_periods(problem: Problem, timetable: Timetable, rng, teachers: int) -> list[str]:
    """Rows for the sheet unavailable: each of some teachers loses a period in which they teach."""
    people, periods, rows = problem.participants, problem.periods, []
    for teacher in rng.choice(people.of_role("lecturer"), teachers, replace=False):
        period = timetable.period[rng.choice(people.attendance[[teacher]].indices)]
        day = periods.day_names[periods.day[period]]
        rows.append(f"{people.names[teacher]},{day},{periods.label(period)}")
    return rows


CHANGES = {
    "A teacher loses a period": lambda *given: lost_periods(*given, teachers=1),
    "Ten teachers each lose a period": lambda *given: lost_periods(*given, teachers=10),
    "A lab closes for a day": lambda *_: ["Lab 1,Tue,"],
}


def changed_school(folder: Path, classes: int, seed: int, change: str) -> tuple[Problem, Timetable]:
    """The school after the change, and the planted timetable, which was feasible before it."""
    path, planted = generate("school", folder / "school", seed, classes=classes)
    published = etp_exp.read_timetable(problem := etp_exp.read(path), planted)
    rows = CHANGES[change](problem, published, np.random.default_rng(seed))
    with (path / "unavailable.csv").open("a") as file:
        file.writelines(f"{row}\n" for row in rows)
    return etp_exp.read(path), published


def measure(change: str, classes: int, seconds: float, seeds: int) -> dict[str, object]:
    """The most events that the change breaks, and the fewest and most that a run moves."""
    broken, moved = [], {name: [] for name in WEIGHTS}
    for seed in range(1, seeds + 1):
        with TemporaryDirectory() as folder:
            problem, start = changed_school(Path(folder), classes, seed, change)
        violations = etp_exp.check(problem, start, listed=None).violations
        broken.append(len({event for violation in violations for event in violation.events}))
        for name, weight in WEIGHTS.items():
            options = {"seconds": seconds, "seed": seed, "start": start, "move_weight": weight}
            result = etp_exp.solve(problem, **options)
            if not result.feasible:
                sys.exit(f"{change}: seed {seed} is not mended {name} a move weight")
            moved[name].append(len(result.moved))
    row = {"change": change, "broken": max(broken)}
    for name, counts in moved.items():
        row |= {f"fewest_{name}": min(counts), f"most_{name}": max(counts)}
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seeds", type=int, default=3)
    sizes = vars(parser.parse_args())
    page.publish("mending", [measure(each, **sizes) for each in CHANGES], trial=len(sys.argv) > 1)


if __name__ == "__main__":
    main()
