"""What is measured of a run. Lower is always better."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import isfinite
from typing import NamedTuple

from etp_exp.report.results import RecordedRun, ReportedInstance
from etp_exp.report.wording import significant

NOTE = "notes."  # the prefix of a measure that a stage has noted
SOFT, HARD = "soft.", "hard."  # the prefixes of a measure that is one term of the verdict

_NOTE_TITLES = {
    "construction_steps": "construction steps",
    "discovered_constraints": "constraints discovered by preprocessing",
    "rooms_used": "rooms used",
    "submodel_share": "share of the improvement due to the sub-models",
}
_NOTED_BEFORE_SEARCH = {"discovered_constraints"}
STANDARD_NOTES = [NOTE + name for name in _NOTE_TITLES]


class Levels(NamedTuple):
    """A cost with two levels, or the mean of each level over several runs."""

    infeasibility: float
    objective: float


@dataclass(frozen=True)
class Measure:
    """A figure that each run has, and how it is printed.

    Attributes:
        value: Gives a run's figure, or None where it has none, as an infeasible run has no cost.
        digits: The decimals of one run's value and of a mean. By default they follow its size.
        divisor: What the search's whole total was divided by.
        clock: For a running time, its unit. An infeasible run's time is censored.
        two_level: Whether it is a cost that is shown and ranked with the infeasibility, as a pair.
    """

    name: str
    title: str
    value: Callable[[RecordedRun], float | None]
    digits: tuple[int, int] | None = None
    divisor: int = 1
    clock: str | None = None
    two_level: bool = False

    def text(self, value: float, *, mean: bool = False) -> str:
        if self.digits is None:
            return significant(value)
        of_one, of_mean = self.digits
        return f"{value:.{of_mean if mean else of_one}f}"

    def levels_text(self, levels: Levels, *, mean: bool = False) -> str:
        """Such as "(2, 1410)"."""
        return f"({', '.join(self.text(level, mean=mean) for level in levels)})"


def _cost(run: RecordedRun) -> int | None:
    outcome = run.outcome
    return outcome.cost if outcome.feasible else None


def _unplaced(run: RecordedRun) -> int | None:
    """A timetable that places events by breaking hard constraints has no such count."""
    return run.outcome.unplaced if run.outcome.valid else None


def _time(name: str, title: str, digits: tuple[int, int] | None = None) -> Measure:
    def value(run: RecordedRun) -> float | None:
        return getattr(run.outcome, name) if run.outcome.feasible else None

    return Measure(name, title, value, digits, clock=name.partition("_")[0])


_COST = Measure("cost", "cost", _cost, (0, 1))
_PERIODS = replace(_COST, name="periods", title="periods used")
_TWO_LEVEL_COST = replace(_COST, two_level=True)
_FRACTIONAL_COST = replace(_COST, digits=(2, 2))
MEASURES = {
    measure.name: measure
    for measure in [
        _COST,
        Measure("unplaced", "unplaced events", _unplaced, (0, 2)),
        Measure("infeasibility", "infeasibility", lambda run: run.outcome.infeasibility, (0, 2)),
        _time("seconds_to_feasible", "seconds to feasibility"),
        _time("seconds_to_best", "seconds to the best timetable"),
        _time("seconds", "seconds"),
        _time("iterations", "iterations", (0, 0)),
    ]
}


def is_note(name: str | None) -> bool:
    return name is not None and name.startswith(NOTE)


def is_term(name: str | None) -> bool:
    return name is not None and name.startswith((SOFT, HARD))


def is_time(name: str | None) -> bool:
    return name in MEASURES and MEASURES[name or ""].clock is not None


def has_events(instance: ReportedInstance) -> bool:
    """Whether its infeasible runs leave events unplaced. Other types break constraints instead."""
    info = instance.info
    return info is None or not (info.two_level or "type" in info.options)


def measure_for(instance: ReportedInstance, name: str | None = None) -> Measure:
    """The named measure as it applies to this instance; by default, the one that its goal sets."""
    info = instance.info
    if name is None:
        name = "unplaced" if info and info.goal == "feasibility" else "cost"
    if is_note(name):
        return _noted(name.removeprefix(NOTE))
    if is_term(name):
        return _term(name)
    if name != "cost" or info is None:
        return MEASURES[name]
    if info.goal == "periods":
        return _PERIODS
    if info.two_level:
        return _TWO_LEVEL_COST
    if info.cost_divisor:
        return _per_student(info.cost_divisor)
    return _FRACTIONAL_COST if info.statistics.get("fractional_costs") else _COST


def measure_title(instances: Iterable[ReportedInstance], name: str | None = None) -> str:
    titles = dict.fromkeys(measure_for(each, name).title for each in instances if each.info)
    return " or ".join(titles) or name or "cost"


def _per_student(students: int) -> Measure:
    def value(run: RecordedRun) -> float | None:
        return run.outcome.cost / students if run.outcome.feasible else None

    return Measure("cost", "cost per student", value, (2, 2), students)


def _term(name: str) -> Measure:
    """One term. Leaving events out lowers every term, so only a whole timetable has a value."""
    key = name.partition(".")[2]

    def cost(run: RecordedRun) -> float | None:
        return run.outcome.soft.get(key) if run.outcome.feasible else None

    def violations(run: RecordedRun) -> float | None:
        return None if run.outcome.unplaced else run.outcome.hard.get(key)

    if name.startswith(SOFT):
        return Measure(name, f"cost of {key}", cost, (0, 1))
    return Measure(name, f"violations of {key}", violations, (0, 2))


def _noted(key: str) -> Measure:
    """A stage's note. An infeasible run's is left out, as it counts unfinished work."""

    def value(run: RecordedRun) -> float | None:
        counts = run.outcome.feasible or key in _NOTED_BEFORE_SEARCH
        noted = run.outcome.notes.get(key) if counts else None
        return noted + 0 if isinstance(noted, int | float) and isfinite(noted) else None

    return Measure(NOTE + key, _NOTE_TITLES.get(key, key), value)
