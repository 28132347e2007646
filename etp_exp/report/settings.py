"""The `report` section of an experiment's config: which tables and plots to make, and how."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Annotated, Any, Literal, get_args

from etp_exp.config.validation import OneOrMore, Rule, Text, as_list, mapping, parse
from etp_exp.datasets import published
from etp_exp.errors import InputError, located, unknown
from etp_exp.records import Plan
from etp_exp.report.measures import HARD, MEASURES, NOTE, SOFT, is_note, is_term

TableKind = Literal[
    "overview", "results", "published", "feasibility", "unplaced", "runtime", "study", "sweep",
    "tests", "wins", "ranks", "pairs", "instances", "protocol",
]  # fmt: skip
PlotKind = Literal[
    "sweep", "anytime", "convergence", "run", "box", "time_to_target", "profile",
    "critical_difference",
]  # fmt: skip
TABLES, PLOTS = get_args(TableKind), get_args(PlotKind)

TRACED = ("anytime", "convergence", "run", "time_to_target")  # drawn from trajectories
_IN_TRAJECTORY = ("cost", "unplaced", "infeasibility")
_TRACEABLE = {name: name for name in _IN_TRAJECTORY} | {"seconds_to_feasible": "unplaced"}


@dataclass(frozen=True, kw_only=True)
class _Shared:
    """The options that the section may give once, for every table and plot."""

    measure: Text | None = None  # by default, the one that the instance's goal sets
    statistics: OneOrMore[Literal["sd", "median", "ci"]] = ()
    baseline: Text | None = None  # by default, the first algorithm
    test: Literal["welch", "student"] = "welch"
    post_hoc: Literal["holm", "nemenyi"] = "holm"
    alpha: Annotated[float, Rule(lambda alpha: 0 < alpha < 1, "between 0 and 1")] = 0.05

    def __post_init__(self) -> None:
        name = self.measure
        if name not in (None, *MEASURES) and not (is_note(name) or is_term(name)):
            named = (f"{prefix}NAME" for prefix in (SOFT, HARD, NOTE))
            raise InputError(unknown("measure", name, [*MEASURES, *named]))


@dataclass(frozen=True)
class Request(_Shared):
    """One table or plot. Most kinds yield one for each dataset."""

    kind: str
    name: Text | None = field(default=None, compare=False)  # of its files; by default, the kind
    title: Text | None = field(default=None, compare=False)  # opens the caption
    datasets: OneOrMore[Text] = ()
    instances: OneOrMore[Text] = ()
    algorithms: OneOrMore[Text] = ()
    published: OneOrMore[Text] = ()  # the keys of published methods
    gap: Literal["best", "mean"] | None = None
    seed: int | None = None
    target: float | None = None


@dataclass(frozen=True)
class Settings(_Shared):
    tables: OneOrMore[Any] = ()  # `check_settings` makes a Request of each
    plots: OneOrMore[Any] = ()

    def standard(self, kind: str, **options: Any) -> Request:
        """Where a trajectory lacks the shared measure, the nearest that it holds stands in."""
        shared = {each.name: getattr(self, each.name) for each in fields(_Shared)}
        if kind in TRACED:
            shared["measure"] = _TRACEABLE.get(self.measure or "")
        return parse(Request, {"kind": kind, **shared, **options})


def check_settings(section: object) -> Settings:
    """Read a `report` section, or raise InputError."""
    with located("report"):
        shared = parse(Settings, _given(section or {}))
        tables = tuple(_request(entry, "tables", TABLES, shared) for entry in shared.tables)
        plots = tuple(_request(entry, "plots", PLOTS, shared) for entry in shared.plots)
    return replace(shared, tables=tables, plots=plots)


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
    for entry, request in zip(as_list(plan.report.get(key) or []), requests, strict=True):
        own = {"kind": entry} if isinstance(entry, str) else entry
        measure = {"measure": request.measure} if request.measure else {}
        yield {"datasets": datasets, **own, **measure}


def _request(entry: object, where: str, kinds: Sequence[str], shared: Settings) -> Request:
    with located(where):
        own = _given({"kind": entry} if isinstance(entry, str) else entry)
        if "kind" not in own:
            raise InputError(f"{entry} needs a kind: one of {', '.join(kinds)}")
        if own["kind"] not in kinds:
            raise InputError(unknown("kind", own["kind"], kinds))
        if own["kind"] in TRACED and own.get("measure", "cost") not in _IN_TRAJECTORY:
            raise InputError(
                f"the measure of {own['kind']} must be cost, unplaced or infeasibility"
            )
        request = shared.standard(**own)
        for key in (key for key in request.published if key not in published.method_keys()):
            raise InputError(unknown("published method", key, published.method_keys()))
        return request


def _given(section: object) -> dict[str, Any]:
    """An option that is null has its default."""
    return {key: value for key, value in mapping(section).items() if value is not None}
