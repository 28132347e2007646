"""Measure `auto` on `.tim` instances as they are, written as colleges, and with doubled weights.

    python -m analysis.speed fast_path [INSTANCE ...] [--forms FORM ...] [--seconds S | --iterations
        N]

All forms of an instance have the same timetables. "closed" is the college with one more room, which
is never open, and so takes the ejection search. Runs are kept in a CSV file, and not done twice.
"""

import argparse
import csv
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import etp_exp

INSTANCES = [f"itc2002/competition{number:02}" for number in range(1, 11)]
FORMS = ["tim", "college", "doubled", "closed"]


def as_college(problem: etp_exp.Problem, closed_room: bool) -> etp_exp.Problem:
    """Write the sheets and read them back. A feature stands for each set of suitable rooms."""
    events = [f"E{event}" for event in range(len(problem.events))]
    day = problem.periods.day
    times = [(f"D{d}", p - np.searchsorted(day, d) + 1) for p, d in enumerate(day)]
    suitable, feature = np.unique(problem.domains.rooms, axis=0, return_inverse=True)
    rooms = [
        (f"R{room}", seats, ";".join(f"F{f}" for f in np.flatnonzero(suitable[:, room])))
        for room, seats in enumerate(problem.rooms.capacity)
    ]
    unavailable = [(events[e], *times[p]) for e, p in np.argwhere(~problem.domains.periods)]
    if closed_room:
        rooms.append(("Closed", 1, ""))
        unavailable.append(("Closed", "all", "all"))
    enrolled = zip(*problem.participants.attendance.nonzero(), strict=True)
    ordered = problem.graph.relations["before"]
    sheets = {
        "periods": ("day,period", times),
        "events": ("event,features", [(e, f"F{f}") for e, f in zip(events, feature, strict=True)]),
        "rooms": ("room,capacity,features", rooms),
        "students": ("student", [(f"S{s}",) for s in range(len(problem.participants.names))]),
        "enrolments": ("student,events", [(f"S{s}", events[e]) for s, e in enrolled]),
        "unavailable": ("name,days,periods", unavailable),
        "relations": (
            "first,relation,second",
            [(events[a], "before", events[b]) for a, b in ordered],
        ),
    }
    with TemporaryDirectory() as folder:
        for name, (header, rows) in sheets.items():
            if rows:
                with Path(folder, f"{name}.csv").open("w", newline="") as file:
                    csv.writer(file).writerows([header.split(","), *rows])
        return etp_exp.read(folder)


def cost(instance: str, form: str, budget: dict[str, float], seed: int) -> float:
    """What the run's timetable costs in the original instance. Missing, if it is not feasible."""
    problem = original = etp_exp.read(instance)
    if form == "doubled":
        problem = original.with_weights(**{t.name: 2 * t.weight for t in original.objective})
    elif form != "tim":
        problem = as_college(original, closed_room=form == "closed")
    verdict = etp_exp.check(original, etp_exp.solve(problem, seed=seed, **budget).timetable)
    return verdict.cost if verdict.feasible else np.nan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", nargs="*", default=INSTANCES, metavar="INSTANCE")
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=FORMS[:3])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path("results/fast_path"))
    given = parser.parse_args()
    unit = "iterations" if given.iterations else "seconds"
    budget = {unit: getattr(given, unit)}
    file = given.output / f"{budget[unit]:g}_{unit}_seed_{given.seed}.csv"
    file.parent.mkdir(parents=True, exist_ok=True)
    runs = pd.read_csv(file, index_col=[0, 1])["cost"].to_dict() if file.exists() else {}
    for instance in given.instances:
        for form in given.forms:
            if (instance, form) not in runs:
                runs[instance, form] = cost(instance, form, budget, given.seed)
                pd.Series(runs, name="cost").rename_axis(["instance", "form"]).to_csv(file)
    table = pd.Series(runs).unstack()
    table.loc["sum"] = table.sum(skipna=False)
    print(table.to_string())


if __name__ == "__main__":
    main()
