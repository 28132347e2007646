"""The pinned runs. As a script, it brings their timetables up to date, and leaves their ids."""

import csv
import hashlib
from functools import cache
from pathlib import Path

import etp_exp

HERE = Path(__file__).parent
SEED = 3
_FILES = {
    "course": "course/course.tim",
    "tight": "tight/tight.tim",
    "exam": "exam/exam.exam",
    "carter": "carter/carter.stu",
    "periods": "carter/carter.stu",
    "college": "college/college",
}


def rows(name):
    with (HERE / name).open(newline="") as file:
        return list(csv.DictReader(file))


@cache
def problem(kind):
    goal = "periods" if kind == "periods" else "cost"
    return etp_exp.read(HERE / "study/instances" / _FILES[kind], goal=goal)


def run_again(pin):
    """The pin as today's code would write it."""
    budget = int(pin["budget"])
    result = etp_exp.solve(problem(pin["problem"]), pin["algorithm"], iterations=budget, seed=SEED)
    assert result.feasible
    places = str([result.timetable.period.tolist(), result.timetable.room.tolist()])
    digest = hashlib.sha256(places.encode()).hexdigest()[:16]
    found = {"timetable": digest, "cost": result.cost, "iterations": result.iterations}
    return pin | {key: str(value) for key, value in found.items()}


if __name__ == "__main__":
    pins = [run_again(pin) for pin in rows("pins.csv")]
    lines = [",".join(pins[0]), *(",".join(pin.values()) for pin in pins)]
    (HERE / "pins.csv").write_text("\n".join(lines) + "\n")
