"""The cells and notes that several tables share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from etp_exp.report.caveats import common_seeds, inconsistencies
from etp_exp.report.items import Column, Entry
from etp_exp.report.measures import Measure, is_note
from etp_exp.report.results import (
    ReportedAlgorithm,
    ReportedInstance,
    Results,
    Sample,
    on_common_seeds,
)
from etp_exp.report.stats.scores import ScoreGrid, Scores, has_unsuccessful
from etp_exp.report.wording import DASH, MARKS, marks, percent_text, signed

ScoreRow = Sequence[Scores | None]
EMPTY = Entry(DASH, {})
INSTANCE = Column("Instance", left=True)

_BY_FEASIBILITY = (
    "by the share of runs that failed or have no value, then by the share that failed, then by "
    "the infeasible runs' unplaced events (unless the measure is a time), then by the mean"
)
_MEANINGS = {
    "infeasible": "infeasible, and so in no best or mean",
    "failed": "failed",
    "missing": "missing",
    "starved": "starved of their core",
}


def name_entry(algorithm: ReportedAlgorithm) -> Entry:
    return Entry(algorithm.label, about=algorithm)


def scores_in(
    results: Results, instance: ReportedInstance, measure: str | None
) -> list[Scores | None]:
    """The row's scores, with None where an algorithm was not to run on it."""
    samples = (results.samples.get((instance, algorithm)) for algorithm in results.algorithms)
    return [Scores(sample, measure) if sample else None for sample in samples]


def run_counts(samples: Sequence[Sample], infeasible: int = 0) -> dict[str, int]:
    return {
        "runs": sum(len(sample.runs) for sample in samples),
        "infeasible": infeasible,
        "failed": sum(len(sample.failed) for sample in samples),
        "missing": sum(sample.missing for sample in samples),
        "starved": sum(sample.starved for sample in samples),
    }


def feasible_share(samples: Sequence[Sample]) -> Entry:
    """A failed run found no timetable, so it counts against the share."""
    counts, feasible = run_counts(samples), sum(sample.feasible for sample in samples)
    tried = counts["runs"] + counts["failed"]
    percent = 100 * feasible / tried if tried else None
    data = {"percent": percent, **counts, "infeasible": counts["runs"] - feasible}
    return Entry(percent_text(feasible / tried) if tried else DASH, data, marks(counts))


def best_and_mean(scores: Scores | None) -> Entry:
    if scores is None:
        return EMPTY
    counts = run_counts([scores.sample], len(scores.infeasible))
    data = {"best": scores.best, "mean": scores.mean, **counts}
    if scores.best is None or scores.mean is None:
        return Entry(DASH, data, marks(counts))
    measure = scores.measure
    text = _pair_text(measure, scores.best, scores.mean)
    if is_note(measure.name) and len(set(scores.values)) == 1:
        text = measure.text(scores.best)
    if measure.name not in ("cost", "periods"):
        return Entry(text, data, marks(counts))
    optimal = any(run.optimal for run in scores.sample.runs)
    return Entry(text, data | {"optimal": optimal}, f"{'*' * optimal} {marks(counts)}".strip())


def _pair_text(measure: Measure, best: float, mean: float) -> str:
    return f"{measure.text(best)} ({measure.text(mean, mean=True)})"


def interval(measure: Measure, low: float, high: float) -> Entry:
    ends = (signed(measure.text(end, mean=True)) for end in (low, high))
    return Entry(f"[{', '.join(ends)}]", {"low": low, "high": high})


def with_winners(entry: Callable[[Scores | None], Entry], row: ScoreRow) -> list[Entry]:
    """Each one's entry, the best in bold. Not for a note, which may be better high or low."""
    begun = [each for each in row if each and not is_note(each.measure.name)]
    matched = on_common_seeds([each.sample for each in begun])
    rivals = [Scores(one, each.name) for one, each in zip(matched, begun, strict=True)]
    lead = min(each.rank_key for each in rivals) if len(rivals) > 1 and all(rivals) else None
    best = {s.sample.algorithm for s in rivals if s.values and s.rank_key == lead}
    return [replace(entry(s), bold=bool(s and s.sample.algorithm in best)) for s in row]


def sum_of(column: Sequence[Scores | None]) -> Entry:
    """The sums of bests and of means, if every instance has them and no run is left out of them."""
    complete = [scores for scores in column if scores and scores.complete]
    if len(complete) < len(column):
        return EMPTY
    best, mean = sum(each.best or 0 for each in complete), sum(each.mean or 0 for each in complete)
    return Entry(_pair_text(complete[0].measure, best, mean))


def legend(rows: Iterable[Sequence[Entry]]) -> list[str]:
    """Explain the bold type and the superscripts that occur."""
    entries = [entry for row in rows for entry in row]
    used = set("".join(entry.marks for entry in entries))
    unsuccessful = used & {MARKS["infeasible"], MARKS["failed"]}
    bold = f"Bold is the best: {_BY_FEASIBILITY}." if unsuccessful else "Bold is the lowest mean."
    counted = "; ".join(f"{MARKS[key]} {_MEANINGS[key]}" for key in MARKS if MARKS[key] in used)
    notes = [
        any(entry.bold for entry in entries) and bold,
        "*" in used and "* marks a proven optimum.",
        counted and f"A number after a mark counts runs: {counted}.",
    ]
    return [note for note in notes if note]


def usual_notes(results: Results, rows: Sequence[Sequence[Entry]]) -> list[str]:
    compared = any(entry.bold for row in rows for entry in row)
    return legend(rows) + (comparison_notes if compared else inconsistencies)(results)


def comparison_notes(results: Results) -> list[str]:
    return common_seeds(results) + inconsistencies(results)


def ranking_rule(grid: ScoreGrid) -> str:
    rule = _BY_FEASIBILITY if has_unsuccessful(grid) else "by their mean"
    return f"On each instance, algorithms rank {rule}."
