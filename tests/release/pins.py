"""The pinned runs. As a script, it brings their timetables up to date, and leaves their ids."""

import csv
import hashlib
import sys
from functools import cache
from pathlib import Path

import etp_exp
from tests.release.stamp import declared

HERE = Path(__file__).parent
SEED = 3
_PROBLEMS = {
    "course": ("course/course.tim", {}),
    "tight": ("tight/tight.tim", {}),
    "exam": ("exam/exam.exam", {}),
    "carter": ("carter/carter.stu", {}),
    "periods": ("carter/carter.stu", {"goal": "periods"}),
    "college": ("college/college", {}),
    "school": ("school/school", {"terms": ["proximity"]}),  # so that it cannot reach cost 0
    "curricula": ("curricula/curricula.ectt", {"formulation": "UD4"}),
    "ud2": ("curricula/curricula.ectt", {"formulation": "UD2"}),
    "university": ("university/university.xml", {}),  # of ITC-2019
}


def rows(name):
    with (HERE / name).open(newline="") as file:
        return list(csv.DictReader(file))


@cache
def problem(kind):
    file, options = _PROBLEMS[kind]
    return etp_exp.read(HERE / "study/instances" / file, **options)


def run_again(pin):
    """The pin as today's code would write it. The run must be feasible, and keep to its budget."""
    budget, solved = int(pin["budget"]), problem(pin["problem"])
    result = etp_exp.solve(solved, pin["algorithm"], iterations=budget, seed=SEED)
    assert result.feasible
    assert result.iterations <= budget
    if isinstance(solved, etp_exp.Problem):
        places = str([result.timetable.period.tolist(), result.timetable.room.tolist()])
    else:
        places = solved.format_solution(result.timetable)
    return pin | {
        "timetable": hashlib.sha256(places.encode()).hexdigest()[:16],
        "cost": str(result.cost),
        "iterations": str(result.iterations),
        "revision": declared(pin["algorithm"], type(solved)),
    }


def renewed(pins):
    """Today's pins. Exits if a run has changed and its revision has not.

    Stored runs of the old search would otherwise be pooled with runs of the new one.
    """
    today = [run_again(pin) for pin in pins]
    unannounced = [
        f"{old['algorithm']} on {old['problem']} ({old['revision']})"
        for old, new in zip(pins, today, strict=True)
        if new != old and new["revision"] == old["revision"]
    ]
    if unannounced:
        sys.exit(
            f"These runs have changed: {', '.join(unannounced)}.\n"
            'Raise the "revision" of the changed method in etp_exp/experiment/revisions.json, and '
            "the kit's if its moves have changed. Then run `python -m tests.release.stamp`."
        )
    return today


if __name__ == "__main__":
    pins = renewed(rows("pins.csv"))
    lines = [",".join(pins[0]), *(",".join(pin.values()) for pin in pins)]
    (HERE / "pins.csv").write_text("\n".join(lines) + "\n")
