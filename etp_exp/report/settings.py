"""The `report` section of an experiment's config: which tables and plots to make, and how."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from etp_exp.datasets import published
from etp_exp.errors import InputError, unknown
from etp_exp.records import Plan
from etp_exp.report.measures import MEASURES, NOTE, is_note

TABLES = (
    *("results", "published", "feasibility", "unplaced", "study"),
    *("tests", "wins", "ranks", "instances", "protocol"),
)
PLOTS = ("convergence", "run", "box", "time_to_target", "profile", "critical_difference")
STATISTICS = ("sd", "median", "ci")
TESTS = ("welch", "student")

_TRACED = ("convergence", "run", "time_to_target")  # drawn from trajectories
_TRACEABLE = {"cost": "cost", "unplaced": "unplaced", "seconds_to_feasible": "unplaced"}
_SHARED = ("measure", "statistics", "test", "alpha", "baseline")
_LISTS = ("datasets", "instances", "algorithms", "statistics", "published")
_CHOICES = {"statistics": STATISTICS, "test": TESTS, "gap": ("best", "mean")}


@dataclass(frozen=True)
class Request:
    """One table or plot. Most kinds yield one for each dataset."""

    kind: str
    name: str | None = field(default=None, compare=False)  # of its files; by default, the kind
    title: str | None = field(default=None, compare=False)  # opens the caption
    datasets: tuple[str, ...] = ()
    instances: tuple[str, ...] = ()
    algorithms: tuple[str, ...] = ()
    measure: str | None = None  # by default, the one that the instance's goal sets
    statistics: tuple[str, ...] = ()
    published: tuple[str, ...] = ()  # the keys of published methods
    gap: str | None = None
    baseline: str | None = None  # by default, the first algorithm
    test: str = "welch"
    alpha: float = 0.05
    seed: int | None = None
    target: float | None = None


@dataclass(frozen=True)
class Settings:
    tables: list[Request]
    plots: list[Request]
    shared: Mapping[str, Any]  # options for every table and plot that does not set its own

    def standard(self, kind: str, **options: Any) -> Request:
        return _with_shared({"kind": kind, **options}, self.shared)


def check_settings(section: object) -> Settings:
    """Read a `report` section, or raise InputError."""
    try:
        given = _options(section or {}, ["tables", "plots", *_SHARED])
        shared = {key: _value(key, given[key]) for key in _SHARED if key in given}
        tables, plots = (
            [_request(entry, key, kinds, shared) for entry in _as_list(given.get(key, []))]
            for key, kinds in (("tables", TABLES), ("plots", PLOTS))
        )
    except InputError as error:
        raise InputError(f"report: {error}") from None
    return Settings(tables, plots, shared)


def merge_settings(plans: Sequence[Plan]) -> dict[str, Any]:
    """One section for several plans, whose tables and plots keep their datasets and measure.

    A shared measure holds only if all plans have it. Of the other options, the first plan's do.
    """
    if all(plan.report == plans[0].report for plan in plans):
        return dict(plans[0].report) if plans else {}
    merged = {key: value for plan in reversed(plans) for key, value in plan.report.items()}
    if len({plan.report.get("measure") for plan in plans}) > 1:
        merged["measure"] = None
    for key in ("tables", "plots"):
        entries = [entry for plan in plans for entry in _spelt_out(plan, key)]
        merged[key] = [entry for at, entry in enumerate(entries) if entry not in entries[:at]]
    return merged


def _spelt_out(plan: Plan, key: str) -> Iterator[dict[str, Any]]:
    datasets = list(dict.fromkeys(cell.dataset for cell in plan.cells))
    requests = getattr(check_settings(plan.report), key)
    for entry, request in zip(_as_list(plan.report.get(key) or []), requests, strict=True):
        own = {"kind": entry} if isinstance(entry, str) else entry
        measure = {"measure": request.measure} if request.measure else {}
        yield {"datasets": datasets, **own, **measure}


def _request(entry: object, where: str, kinds: Sequence[str], shared: Mapping[str, Any]) -> Request:
    try:
        keys = [each.name for each in fields(Request)]
        given = _options({"kind": entry} if isinstance(entry, str) else entry, keys)
        if "kind" not in given:
            raise InputError(f"{entry} needs a kind: one of {', '.join(kinds)}")
        if given["kind"] not in kinds:
            raise InputError(unknown("kind", given["kind"], kinds))
        if given["kind"] in _TRACED and given.get("measure", "cost") not in ("cost", "unplaced"):
            raise InputError(f"the measure of {given['kind']} must be cost or unplaced")
        return _with_shared({key: _value(key, value) for key, value in given.items()}, shared)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _with_shared(own: Mapping[str, Any], shared: Mapping[str, Any]) -> Request:
    """Where a trajectory lacks the shared measure, the nearest that it holds stands in."""
    options = dict(shared)
    if own["kind"] in _TRACED:
        options["measure"] = _TRACEABLE.get(options.get("measure", ""))
    return Request(**{**options, **own})


def _options(section: object, keys: Sequence[str]) -> dict[str, Any]:
    if not isinstance(section, Mapping):
        raise InputError(f"expected keys and values, not {section!r}")
    for key in section:
        if key not in keys:
            raise InputError(unknown("key", key, keys))
    return {key: value for key, value in section.items() if value is not None}


def _as_list(value: Any) -> list:
    return list(value) if isinstance(value, Sequence) and not isinstance(value, str) else [value]


def _value(key: str, value: Any) -> Any:
    if key in _LISTS:
        return tuple(_word(key, item) for item in _as_list(value))
    if key not in ("alpha", "seed", "target"):
        return _word(key, value)
    if isinstance(value, bool) or not isinstance(value, int if key == "seed" else int | float):
        raise InputError(f"{key} must be a {'whole ' * (key == 'seed')}number, not {value!r}")
    if key == "alpha" and not 0 < value < 1:
        raise InputError(f"alpha must lie between 0 and 1, not {value}")
    return value


def _word(key: str, value: object) -> str:
    if not isinstance(value, str | int | float):
        raise InputError(f"{key} must be text, not {value!r}")
    word = str(value)
    if key == "published" and word not in published.method_keys():
        raise InputError(unknown("published method", word, published.method_keys()))
    if key == "measure" and word not in MEASURES and not is_note(word):
        raise InputError(unknown("measure", word, [*MEASURES, f"{NOTE}NAME"]))
    if word not in _CHOICES.get(key, [word]):
        raise InputError(unknown(key, word, _CHOICES[key]))
    return word
