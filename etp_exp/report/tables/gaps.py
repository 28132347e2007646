"""How far our results are from the best in the literature."""

from dataclasses import dataclass

from etp_exp.datasets import published
from etp_exp.problem.wording import listed
from etp_exp.report.items import Entry, number
from etp_exp.report.measures import measure_for
from etp_exp.report.results import ReportedInstance
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.entries import EMPTY
from etp_exp.report.tables.literature import Literature
from etp_exp.report.wording import signed

_LARGE = 300  # where no reference is smaller, a percentage says all, and the table is narrower


@dataclass(frozen=True)
class Reference:
    """The value of each instance from which gaps are taken."""

    title: str
    of_means: bool  # otherwise, of bests
    measure: str
    values: dict[ReportedInstance, float]
    notes: list[str]

    def entry(self, instance: ReportedInstance) -> Entry:
        if instance not in self.values:
            return EMPTY
        value = self.values[instance]
        return number(measure_for(instance, self.measure).text(value, mean=self.of_means), value)

    def gap(self, scores: Scores | None) -> Entry:
        """The difference, and its percentage where the reference is not 0."""
        if scores is None or scores.sample.instance not in self.values:
            return EMPTY
        ours = (scores.mean if scores.complete else None) if self.of_means else scores.best
        if ours is None:
            return EMPTY
        theirs = self.values[scores.sample.instance]
        text = signed(scores.measure.text(ours - theirs, mean=self.of_means), plus=True)
        percent = 100 * (ours - theirs) / theirs if theirs else None
        if percent:
            share = signed(f"{percent:.{int(abs(percent) < 100)}f}", plus=True) + "%"
            text = share if min(self.values.values()) >= _LARGE else f"{text} ({share})"
        return Entry(text, {"absolute": ours - theirs, "percent": percent})


def reference_for(literature: Literature, gap: str | None) -> Reference | None:
    """The best known; or the best published mean, on request or where we hold no best known."""
    if literature.measure not in ("cost", "unplaced"):
        return None
    return (None if gap == "mean" else _best_known(literature)) or _best_mean(literature)


def _best_known(literature: Literature) -> Reference | None:
    known = published.best_known(literature.dataset, literature.measure)
    found = {instance: known[name] for instance, name in literature.names.items() if name in known}
    if not found:
        return None
    measure = literature.measure
    values = {one: each.value / measure_for(one, measure).divisor for one, each in found.items()}
    sources = _cited({each.source for each in found.values()})
    note = (
        "Gap is our best less the best known, which had any time limit and may since have been "
        f"beaten. Best known: from {sources}."
    )
    return Reference("Best known", False, measure, values, [note])


def lower_bound(literature: Literature, grid: list[list[Scores | None]]) -> Reference | None:
    """The proven bounds, with a warning where one of our results is below its bound."""
    bounds = published.lower_bounds(literature.dataset, literature.measure)
    found = {one: bounds[name] for one, name in literature.names.items() if name in bounds}
    if not found:
        return None
    values = {instance: float(bound.value) for instance, bound in found.items()}
    sources = _cited({bound.source for bound in found.values()})
    notes = [f"A cost that equals the lower bound is optimal. Lower bound: from {sources}."]
    below = {
        each.sample.instance.label: None
        for row in grid
        for each in row
        if each and each.best is not None and each.best < values.get(each.sample.instance, 0)
    }
    if below:
        notes.append(f"Our cost is below the bound on {listed(below)}, so one of the two is wrong.")
    return Reference("Lower bound", False, literature.measure, values, notes)


def _best_mean(literature: Literature) -> Reference | None:
    values, sources = {}, set()
    for instance in literature.names:
        figures = [(literature.figure(one, instance), one) for one in literature.methods.values()]
        means = [
            (float(f.mean), each.source)
            for f, each in figures
            if f and f.mean and not each.extended
        ]
        if means:
            values[instance], source = min(means)
            sources.add(source)
    note = (
        "Gap is our mean less the lowest published mean that we hold, if all our runs are "
        f"feasible. Best mean: from {_cited(sources)}."
    )
    return Reference("Best mean", True, literature.measure, values, [note]) if values else None


def _cited(sources: set[str]) -> str:
    """Name each work once, however many of its tables are cited."""
    places: dict[str, list[str]] = {}
    for source in sorted(sources):
        work, _, table = source.partition(", Table ")
        places.setdefault(work, []).extend(filter(None, [table]))
    return "; ".join(
        f"{work}, Table{'s' * (len(tables) > 1)} {listed(tables)}" if tables else work
        for work, tables in places.items()
    )
