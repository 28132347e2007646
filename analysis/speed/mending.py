"""How many events move when a generated school's data changes, with and without a move weight.

python -m analysis.speed mending [--classes 30] [--seconds 3] [--seeds 3] [--weights 0 100]
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import etp_exp
from etp_exp.datasets.generators import generate
from etp_exp.problem import Problem, Timetable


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
    "Ten teachers do": lambda *given: lost_periods(*given, teachers=10),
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--weights", type=int, nargs="+", default=[0, 100], help="0 for none")
    arguments = parser.parse_args()
    print("change,seed,events,broken,weight,feasible,moved,cost")
    for change in CHANGES:
        for seed in range(1, arguments.seeds + 1):
            with TemporaryDirectory() as folder:
                problem, start = changed_school(Path(folder), arguments.classes, seed, change)
            violations = etp_exp.check(problem, start, listed=None).violations
            case = change, seed, len(problem.events), len({e for v in violations for e in v.events})
            for weight in arguments.weights:
                options = {"seconds": arguments.seconds, "seed": seed, "start": start}
                result = etp_exp.solve(problem, move_weight=weight or None, **options)
                figures = weight, result.feasible, len(result.moved), result.cost
                print(*case, *figures, sep=",", flush=True)


if __name__ == "__main__":
    main()
