"""Cut a report down without new runs: to some algorithms or instances, or to an earlier moment."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.records import Outcome
from etp_exp.report.measures import HARD, MEASURES, NOTE, SOFT
from etp_exp.report.points import up_to
from etp_exp.report.results import RecordedRun, Results, Sample, matches


def chosen(
    results: Results,
    datasets: Sequence[str] = (),
    instances: Sequence[str] = (),
    algorithms: Sequence[str] = (),
) -> Results:
    """What the names or globs match, with the algorithms in the order of their patterns.

    A pattern that matches nothing is a mistake.
    """
    if not (datasets or instances or algorithms):
        return results
    require_matches("dataset", datasets, results.datasets)
    require_matches("instance", instances, [each.name for each in results.instances])
    require_matches("algorithm", algorithms, [each.name for each in results.algorithms])
    kept = results.select(datasets, instances, algorithms)
    if not kept.samples:
        raise InputError("no run is of those datasets, instances and algorithms together")
    patterns = algorithms or ["*"]
    order = dict.fromkeys(a for p in patterns for a in kept.algorithms if matches(a.name, [p]))
    moved = {one: replace(one, position=at) for at, one in enumerate(order)}
    samples = (replace(sample, algorithm=moved[sample.algorithm]) for sample in kept)
    return replace(kept, algorithms=list(moved.values())).keep(samples)


def require_matches(noun: str, patterns: Iterable[str], names: Sequence[str]) -> None:
    for pattern in patterns:
        if not any(matches(name, [pattern]) for name in names):
            raise InputError(unknown(noun, pattern, names))


def measure_named(results: Results, name: object) -> str:
    """A measure that these runs have. A term or a note may be named without its prefix."""
    outcomes = [run.outcome for sample in results for run in sample.runs]
    if isinstance(name, str) and name in MEASURES:
        if any(each.feasible for each in outcomes) and not _says(outcomes, name):
            raise InputError(f"these runs do not say their {name}")
        return name
    known = {
        prefix + key: None
        for prefix, field in ((SOFT, "soft"), (HARD, "hard"), (NOTE, "notes"))
        for outcome in outcomes
        for key in getattr(outcome, field)
    }
    full_name = next((each for each in known if name in (each, each.partition(".")[2])), None)
    if full_name is None:
        raise InputError(unknown("measure", name, [*MEASURES, *known]))
    return full_name


def _says(outcomes: Iterable[Outcome], name: str) -> bool:
    return any(getattr(each, name) is not None for each in outcomes)


def after(results: Results, seconds: float) -> Results:
    """The runs as they stood after so many seconds, by their trajectories."""
    return replace(results.keep(_sample_after(each, seconds) for each in results), at=seconds)


def _sample_after(sample: Sample, seconds: float) -> Sample:
    runs = [_run_after(run, seconds) for run in sample.runs]
    failed = [*sample.failed, *(run for run in runs if not run.record.outcome)]
    return replace(sample, runs=[run for run in runs if run.record.outcome], failed=failed)


def _run_after(run: RecordedRun, seconds: float) -> RecordedRun:
    """A run that had no solution of any kind yet counts as failed."""
    if run.outcome.seconds <= seconds:
        return run
    outcome = _outcome_after(run, seconds)
    record = replace(run.record, outcome=outcome)
    if outcome is None:
        record = replace(record, status="failed", error=f"no solution after {seconds:g} s")
    return replace(run, record=record, progress=up_to(run.progress, seconds), at=seconds)


def _outcome_after(run: RecordedRun, seconds: float) -> Outcome | None:
    """The checker's verdict if the best solution was found by then, and else the search's score."""
    final, points = run.outcome, run.progress
    passed = int(np.searchsorted(points.get("seconds", ()), seconds, side="right"))
    feasible_since = _if_by(final.seconds_to_feasible, seconds)
    changes: dict[str, Any] = {
        "seconds": seconds,
        "seconds_to_feasible": feasible_since,
        "iterations": round(final.iterations * seconds / final.seconds),
        "lower_bound": 0,  # when it was proved is not recorded
        "notes": {},
        **dict.fromkeys(["cpu_seconds", "wall_seconds", "evaluations"]),
    }
    if passed:
        moments = [*points["seconds"], final.seconds], [*points["iterations"], final.iterations]
        changes["iterations"] = round(np.interp(seconds, *moments))
    if _if_by(final.seconds_to_best, seconds) is not None:
        return replace(final, **changes)
    score = _score_at(run, passed - 1)
    if score is None:
        return None
    infeasibility, cost = score
    has_events = not (run.record.instance.two_level or "type" in run.record.instance.options)
    changes |= {
        "feasible": not infeasibility,
        "cost": cost,
        "unplaced": infeasibility if has_events else 0,
        "hard": {"unnamed": infeasibility} if infeasibility and not has_events else {},
        "soft": {},
        "seconds_to_best": float(points["seconds"][passed - 1]) if passed else None,
        "distance_to_feasibility": None if infeasibility else 0,
        "solution_path": "",
    }
    return replace(final, **changes)


def _if_by(moment: float | None, seconds: float) -> float | None:
    return moment if moment is not None and moment <= seconds else None


def _score_at(run: RecordedRun, at: int) -> tuple[int, int | None] | None:
    """The infeasibility and the cost at a point of its progress; with −1, before the first."""
    instance, points = run.record.instance, run.progress
    if at < 0:
        events = None if "type" in instance.options else instance.statistics.get("events")
        return (events, None) if events else None
    infeasibility = int(points["unplaced"][at])
    if infeasibility:
        objective = points["objective"][at] if "objective" in points else np.nan
        if np.isfinite(objective):
            return infeasibility, int(objective)
        return None if instance.two_level else (infeasibility, None)
    if not run.outcome.feasible:  # the checker rejected what the search claimed
        return run.outcome.infeasibility, run.outcome.cost
    # A search for feasibility ignores the cost. The checker gives it as soon as that stage ends.
    later_costs = points["best_cost"][at:]
    return 0, int(next(iter(later_costs[np.isfinite(later_costs)]), run.outcome.cost))
