"""The cells and notes that several tables share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from etp_exp.report.caveats import common_seeds, conditions
from etp_exp.report.items import Column, Entry, Piece
from etp_exp.report.measures import Levels, Measure, is_note
from etp_exp.report.results import (
    ReportedAlgorithm,
    ReportedInstance,
    Results,
    Sample,
    on_common_seeds,
)
from etp_exp.report.stats.averages import mean_levels
from etp_exp.report.stats.intervals import FEWEST_RUNS, FEWEST_VARYING, Estimate
from etp_exp.report.stats.scores import ScoreGrid, Scores, has_unsuccessful
from etp_exp.report.wording import DASH, MARKS, marks, percent_text, signed

ScoreRow = Sequence[Scores | None]
EMPTY = Entry(DASH, {})
INSTANCE = Column("Instance", left=True)

NOT_EQUAL = "Where no difference is shown, the algorithms may still differ."

_ON_INTERVALS = (
    "An interval is of the mean that endless seeds would give on these instances. It is widened to "
    "allow for rare runs far from the mean."
)
_ON_ABSENT_INTERVALS = (
    f"An interval needs {FEWEST_RUNS} runs on each instance. It also needs {FEWEST_VARYING} runs "
    "that are worse than their algorithm's best run on the same instance."
)
_FEASIBILITY_BEFORE_MEANS = (
    "The best mean must have the lowest share of failed or infeasible runs. Ties are broken by the "
    "share of failed runs and, unless the measure is a time, by how infeasible the runs are. Only "
    "then does the mean itself decide."
)
_MEANINGS = {
    "infeasible": "were infeasible. They are left out of the best and the mean",
    "failed": "failed",
    "missing": "are missing",
}


def name_entry(algorithm: ReportedAlgorithm) -> Entry:
    return Entry(algorithm.label, about=algorithm)


def scores_in(
    results: Results, instance: ReportedInstance, measure: str | None
) -> list[Scores | None]:
    """The row's scores, with None where an algorithm was not to run on it."""
    samples = (results.samples.get((instance, algorithm)) for algorithm in results.algorithms)
    return [Scores.of(sample, measure) if sample else None for sample in samples]


def run_counts(samples: Sequence[Sample], infeasible: int = 0) -> dict[str, int]:
    return {
        "runs": sum(len(sample.runs) for sample in samples),
        "infeasible": infeasible,
        "failed": sum(len(sample.failed) for sample in samples),
        "missing": sum(sample.missing + sample.starved for sample in samples),
    }


def feasible_share(samples: Sequence[Sample]) -> Entry:
    """A failed run found no timetable, so it counts against the share."""
    counts, feasible = run_counts(samples), sum(sample.feasible for sample in samples)
    tried = counts["runs"] + counts["failed"]
    percent = 100 * feasible / tried if tried else None
    data = {"percent": percent, **counts, "infeasible": counts["runs"] - feasible}
    text = percent_text(feasible / tried) if tried else DASH
    return Entry(text, data, marks(counts), sample=samples[0] if len(samples) == 1 else None)


def best_and_mean(row: ScoreRow) -> list[Entry]:
    """Each one's best and mean. The best of the bests is in bold, and so is the best mean."""
    rivals = _rivals(row)
    best_runs = _leaders(rivals, [min(each.run_keys) for each in rivals])
    best_means = _leaders(rivals, [each.rank_key for each in rivals])
    entries = []
    for scores in row:
        algorithm = scores.sample.algorithm if scores is not None else None
        bold = algorithm in best_runs, algorithm in best_means
        entries.append(EMPTY if scores is None else _best_and_mean(scores, *bold))
    return entries


def leaders_by_mean(row: ScoreRow) -> set[ReportedAlgorithm]:
    rivals = _rivals(row)
    return _leaders(rivals, [each.rank_key for each in rivals])


def _rivals(row: ScoreRow) -> list[Scores]:
    """The scores on the common seeds. None under a note, which may be better high or low."""
    begun = [each for each in row if each and not is_note(each.measure.name)]
    matched = on_common_seeds([each.sample for each in begun])
    rivals = [Scores.of(one, each.name) for one, each in zip(matched, begun, strict=True)]
    return rivals if len(rivals) > 1 and all(rivals) else []


def _leaders(rivals: Sequence[Scores], keys: Sequence[tuple]) -> set[ReportedAlgorithm]:
    least = min(keys, default=None)
    return {each.sample.algorithm for each, key in zip(rivals, keys, strict=True) if key == least}


def _best_and_mean(scores: Scores, bold_best: bool, bold_mean: bool) -> Entry:
    measure, sample = scores.measure, scores.sample
    counts = run_counts([sample], len(scores.infeasible))
    data = {"best": scores.best, "mean": scores.mean, **counts}
    if scores.best_levels and scores.mean_levels:
        texts = _level_texts(measure, scores.best_levels, scores.mean_levels)
        data |= levels_data(scores.best_levels, "best") | levels_data(scores.mean_levels, "mean")
    elif scores.best is None or scores.mean is None:
        return Entry(DASH, data, sample_marks(scores), sample=sample)
    elif is_note(measure.name) and len(set(scores.values)) == 1:
        texts = [measure.text(scores.best), "", "", ""]
    else:
        texts = _texts(measure, scores.best, scores.mean)
    entry = Entry("".join(texts), data, sample_marks(scores), sample=sample)
    if measure.name in ("cost", "periods"):
        data["optimal"] = any(run.optimal for run in sample.runs)
    if data.get("optimal"):
        entry = replace(entry, marks=f"* {entry.marks}".strip())
    if bold_best == bold_mean:
        return replace(entry, bold=bold_best)
    return replace(entry, partly_bold=[*map(Piece, texts, [bold_best, False, bold_mean, False])])


def _texts(measure: Measure, best: float, mean: float) -> list[str]:
    """The best, what stands between it and the mean, the mean, and what follows."""
    return [measure.text(best), " (", measure.text(mean, mean=True), ")"]


def _level_texts(measure: Measure, best: Levels, mean: Levels) -> list[str]:
    return [measure.levels_text(best), " / ", measure.levels_text(mean, mean=True), ""]


def levels_data(levels: Levels, prefix: str = "") -> dict[str, float]:
    """The two columns that a CSV file has for a pair."""
    return {f"{prefix} {name}".strip(): value for name, value in levels._asdict().items()}


def sample_marks(*column: Scores) -> str:
    """With two levels, an infeasible run is in the figures like any other, and so is not marked."""
    left_out = sum(len(each.infeasible) for each in column if not each.measure.two_level)
    return marks(run_counts([each.sample for each in column], left_out))


def interval(measure: Measure, estimate: Estimate) -> Entry:
    _, low, high = estimate
    if low is None or high is None:
        return Entry(DASH, {"low": None, "high": None})
    ends = (signed(measure.text(end, mean=True)) for end in (low, high))
    return Entry(f"[{', '.join(ends)}]", {"low": low, "high": high})


def interval_notes(rows: Iterable[Sequence[Entry]]) -> list[str]:
    """What the intervals in these rows are, and why some are absent."""
    cells = (entry.data for row in rows for entry in row if entry.data)
    lows = [data["low"] for data in cells if "low" in data]
    notes = []
    if any(low is not None for low in lows):
        notes.append(_ON_INTERVALS)
    if None in lows:
        notes.append(_ON_ABSENT_INTERVALS)
    return notes


def sum_of(column: Sequence[Scores | None]) -> Entry:
    """The sums of bests and of means, if every instance has them and no run is left out of them."""
    scores = [each for each in column if each]
    if len(scores) < len(column):
        return EMPTY
    measure, means = scores[0].measure, mean_levels(scores)
    if means:
        bests = filter(None, (each.best_levels for each in scores))
        sums = (
            Levels(*map(sum, zip(*bests, strict=True))),
            Levels(*(len(scores) * x for x in means)),
        )
        return Entry("".join(_level_texts(measure, *sums)))
    if not all(each.complete for each in scores):
        return EMPTY
    best, mean = sum(each.best or 0 for each in scores), sum(each.mean or 0 for each in scores)
    return Entry("".join(_texts(measure, best, mean)))


def legend(rows: Iterable[Sequence[Entry]]) -> list[str]:
    """Explain the bold type and the superscripts that occur."""
    entries = [entry for row in rows for entry in row]
    used = set("".join(entry.marks for entry in entries))
    notes = []
    if _has_bold(entries):
        notes += _on_bold(entries, used)
    if "*" in used:
        notes.append("* marks a proven optimum.")
    for kind, mark in MARKS.items():
        if mark in used:
            notes.append(f"{mark}n means that n runs {_MEANINGS[kind]}.")
    return notes


def _has_bold(entries: Iterable[Entry]) -> bool:
    return any(entry.bold or entry.partly_bold for entry in entries)


def _on_bold(entries: Sequence[Entry], marks_used: set[str]) -> list[str]:
    figures = {key for entry in entries for key in entry.data or ()}
    if "best" in figures:
        notes = ["Bold marks each row's best run and best mean."]
    else:
        notes = ["Bold marks each row's best mean."]
    if "mean infeasibility" in figures:
        notes.append("Means are compared by their infeasibility first, and then by their cost.")
        if MARKS["failed"] in marks_used:
            notes.append("A higher share of failed runs outweighs both.")
    elif marks_used & {MARKS["infeasible"], MARKS["failed"]}:
        notes.append(_FEASIBILITY_BEFORE_MEANS)
    return notes


def usual_notes(results: Results, rows: Sequence[Sequence[Entry]]) -> list[str]:
    compared = _has_bold(entry for row in rows for entry in row)
    return legend(rows) + (comparison_notes(results) if compared else conditions(results))


def comparison_notes(results: Results) -> list[str]:
    return common_seeds(results) + conditions(results)


def ranking_rule(grid: ScoreGrid) -> str:
    """How the algorithms are ranked on one instance of this grid."""
    measure, start = grid[0][0].measure, "On each instance, algorithms rank"
    if measure.two_level:
        if any(each.failed for row in grid for each in row):
            return (
                f"{start} by their share of failed runs. Ties are broken by the mean "
                "infeasibility, and then by the mean cost."
            )
        return f"{start} by their mean infeasibility. Ties are broken by the mean cost."
    if not has_unsuccessful(grid):
        return f"{start} by their mean."
    nearness = "" if measure.clock else "then by how infeasible the runs are, "
    return (
        f"{start} by their share of failed or infeasible runs. Ties are broken by the share of "
        f"failed runs, {nearness}and then by the mean."
    )
