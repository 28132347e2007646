"""The cells and notes that several tables share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from etp_exp.report.caveats import inconsistencies
from etp_exp.report.items import Column, Entry
from etp_exp.report.measures import Measure, Scores, is_note
from etp_exp.report.results import Instance, Results, Sample
from etp_exp.report.wording import DASH, signed

ScoreRow = Sequence[Scores | None]
EMPTY = Entry(DASH, {})
INSTANCE = Column("Instance", left=True)

_BOLD_BY_FEASIBILITY = (
    "Bold is the best: by the share of infeasible runs, then by those runs' unplaced events, then "
    "by the mean."
)
_MARKS = {
    "i": "infeasible, and so in no best or mean",
    "f": "failed",
    "m": "missing",
    "s": "starved of their core",
}


def scores_in(results: Results, instance: Instance, measure: str | None) -> list[Scores | None]:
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


def marks(counts: dict[str, int]) -> str:
    return " ".join(f"{n}{name[0]}" for name, n in counts.items() if n and name != "runs")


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
    rivals = [each for each in row if each and not is_note(each.measure.name)]
    lead = min(each.rank_key for each in rivals) if len(rivals) > 1 else None
    return [replace(entry(s), bold=bool(s and s.values and s.rank_key == lead)) for s in row]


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
    bold = _BOLD_BY_FEASIBILITY if "i" in used else "Bold is the lowest mean."
    counted = "; ".join(f"{mark}, {text}" for mark, text in _MARKS.items() if mark in used)
    notes = [
        any(entry.bold for entry in entries) and bold,
        "*" in used and "* marks a proven optimum.",
        counted and f"A number with a letter counts runs: {counted}.",
    ]
    return [note for note in notes if note]


def usual_notes(results: Results, rows: Iterable[Sequence[Entry]]) -> list[str]:
    return legend(rows) + inconsistencies(results)
