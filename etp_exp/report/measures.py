"""What is measured of a run. Lower is always better."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import isfinite

from etp_exp.report.results import RecordedRun, ReportedInstance
from etp_exp.report.wording import significant

NOTE = "notes."  # the prefix of a measure that a stage has noted

_NOTE_TITLES = {
    "construction_steps": "construction steps",
    "discovered_constraints": "constraints discovered by preprocessing",
    "rooms_used": "rooms used",
    "submodel_share": "share of the improvement due to the sub-models",
}
_NOTED_BEFORE_SEARCH = {"discovered_constraints"}
STANDARD_NOTES = [NOTE + name for name in _NOTE_TITLES]


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    value: Callable[
        [RecordedRun], float | None
    ]  # None where the run has none, as an infeasible one's cost
    digits: tuple[int, int] | None = None  # for one run's value and for a mean; None: by size
    divisor: int = 1  # from the search's integer total
    clock: str | None = None  # for a running time, its unit. An infeasible run's is censored

    def text(self, value: float, *, mean: bool = False) -> str:
        return f"{value:.{self.digits[mean]}f}" if self.digits else significant(value)


def _cost(run: RecordedRun) -> int | None:
    return run.outcome.cost if run.outcome.feasible else None


def _unplaced(run: RecordedRun) -> int | None:
    """A timetable that places events by breaking hard constraints has no such count."""
    return None if any(run.outcome.hard.values()) else run.outcome.unplaced


def _time(name: str, title: str, digits: tuple[int, int] | None = None) -> Measure:
    def value(run: RecordedRun) -> float | None:
        return getattr(run.outcome, name) if run.outcome.feasible else None

    return Measure(name, title, value, digits, clock=name.partition("_")[0])


_PERIODS = Measure("periods", "periods used", _cost, (0, 1))
MEASURES = {
    measure.name: measure
    for measure in [
        Measure("cost", "cost", _cost, (0, 1)),
        Measure("unplaced", "unplaced events", _unplaced, (0, 2)),
        _time("seconds_to_feasible", "seconds to feasibility"),
        _time("seconds_to_best", "seconds to the best timetable"),
        _time("seconds", "seconds"),
        _time("iterations", "iterations", (0, 0)),
    ]
}


def is_note(name: str | None) -> bool:
    return name is not None and name.startswith(NOTE)


def is_time(name: str | None) -> bool:
    return name in MEASURES and MEASURES[name or ""].clock is not None


def measure_for(instance: ReportedInstance, name: str | None = None) -> Measure:
    """The named measure as it applies to this instance; by default, the one that its goal sets."""
    info = instance.info
    goal, divisor = (info.goal, info.cost_divisor) if info else ("cost", None)
    name = name or ("unplaced" if goal == "feasibility" else "cost")
    if is_note(name):
        return _noted(name.removeprefix(NOTE))
    if name == "cost" and goal == "periods":
        return _PERIODS
    return _per_student(divisor) if name == "cost" and divisor else MEASURES[name]


def measure_title(instances: Iterable[ReportedInstance], name: str | None = None) -> str:
    titles = dict.fromkeys(measure_for(each, name).title for each in instances if each.info)
    return " or ".join(titles) or name or "cost"


def _per_student(students: int) -> Measure:
    def value(run: RecordedRun) -> float | None:
        return run.outcome.cost / students if run.outcome.feasible else None

    return Measure("cost", "cost per student", value, (2, 2), students)


def _noted(key: str) -> Measure:
    """A stage's note. An infeasible run's is left out, as it counts unfinished work."""

    def value(run: RecordedRun) -> float | None:
        counts = run.outcome.feasible or key in _NOTED_BEFORE_SEARCH
        noted = run.outcome.notes.get(key) if counts else None
        return noted + 0 if isinstance(noted, int | float) and isfinite(noted) else None

    return Measure(NOTE + key, _NOTE_TITLES.get(key, key), value)
