"""The figures that our results are held against: bounds, and the best in the literature."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from etp_exp.datasets import published
from etp_exp.datasets.published import BestKnown
from etp_exp.problem.wording import listing
from etp_exp.report.items import Entry, number
from etp_exp.report.measures import Levels, measure_for
from etp_exp.report.results import ReportedInstance
from etp_exp.report.stats.averages import mean_levels
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.entries import EMPTY, ScoreRow, levels_data
from etp_exp.report.tables.literature import Literature
from etp_exp.report.wording import signed

_LARGE = 300  # where no reference is smaller, a percentage says all, and the table is narrower


@dataclass(frozen=True)
class ReferenceCost:
    """A column with one figure for each instance, from which gaps may be taken.

    A figure with one level is that of a feasible timetable, and so has the infeasibility 0.
    """

    title: str
    of_means: bool  # otherwise, of bests
    measure: str | None
    values: dict[ReportedInstance, Levels]
    notes: list[str]

    def entry(self, instance: ReportedInstance) -> Entry:
        if instance not in self.values:
            return EMPTY
        levels, measure = self.values[instance], measure_for(instance, self.measure)
        if measure.two_level:
            return Entry(measure.levels_text(levels, mean=self.of_means), levels_data(levels))
        return number(measure.text(levels.objective, mean=self.of_means), levels.objective)

    def gap(self, scores: Scores | None) -> Entry:
        """The difference, and its percentage where the reference is not 0.

        Costs at different infeasibilities say nothing of each other. The gap is then a pair.
        """
        ours = None if scores is None else self._ours(scores)
        if scores is None or ours is None or scores.sample.instance not in self.values:
            return EMPTY
        theirs = self.values[scores.sample.instance]
        gaps = Levels(*(own - other for own, other in zip(ours, theirs, strict=True)))
        texts = [signed(scores.measure.text(gap, mean=self.of_means), plus=True) for gap in gaps]
        if gaps.infeasibility:
            return Entry(f"({', '.join(texts)})", levels_data(gaps))
        text, percent = texts[1], None
        if theirs.objective:
            percent = 100 * gaps.objective / theirs.objective
        if percent:
            digits = 1 if abs(percent) < 100 else 0
            share = signed(f"{percent:.{digits}f}", plus=True) + "%"
            large = all(each.objective >= _LARGE for each in self.values.values())
            text = share if large else f"{text} ({share})"
        return Entry(text, {"absolute": gaps.objective, "percent": percent})

    def _ours(self, scores: Scores) -> Levels | None:
        if not self.of_means:
            return scores.best_levels if scores.best is None else Levels(0, scores.best)
        return Levels(0, scores.mean or 0) if scores.complete else mean_levels([scores])


def reference_for(literature: Literature, gap: str | None) -> ReferenceCost | None:
    """The best known; or the best published mean, on request or where we hold no best known."""
    if literature.measure not in ("cost", "unplaced"):
        return None
    return (None if gap == "mean" else _best_known(literature)) or _best_mean(literature)


def _on_our_instances(
    literature: Literature, figures: Mapping[str, BestKnown]
) -> tuple[dict[ReportedInstance, Levels], str]:
    """The figures in the unit of our tables, and their sources."""
    found = {one: figures[name] for one, name in literature.names.items() if name in figures}
    values = {
        one: Levels(each.infeasibility, each.value / measure_for(one, literature.measure).divisor)
        for one, each in found.items()
    }
    return values, _cited({each.source for each in found.values()})


def _best_known(literature: Literature) -> ReferenceCost | None:
    known = published.best_known(literature.dataset, literature.measure)
    values, sources = _on_our_instances(literature, known)
    note = (
        "Gap is our best run less the best known. The best known may come from a run of any "
        f"length, and may since have been beaten. Source of the best known: {sources}."
    )
    return (
        ReferenceCost("Best known", False, literature.measure, values, [note]) if values else None
    )


def lower_bound(literature: Literature) -> ReferenceCost | None:
    """The published bounds."""
    bounds = published.lower_bounds(literature.dataset, literature.measure)
    values, sources = _on_our_instances(literature, bounds)
    note = f"A cost that equals the lower bound is optimal. Source of the bounds: {sources}."
    return (
        ReferenceCost("Lower bound", False, literature.measure, values, [note]) if values else None
    )


def proven_bound(grid: Sequence[ScoreRow]) -> ReferenceCost | None:
    """The highest lower bound that one of our runs proved on each instance, if any proved one."""
    values, measure = {}, None
    for row in grid:
        costs = [each for each in row if each and each.measure.name in ("cost", "periods")]
        bounds = (run.outcome.lower_bound for each in costs for run in each.sample.runs)
        bound = max(bounds, default=0)
        if bound:
            values[costs[0].sample.instance] = Levels(0, bound / costs[0].measure.divisor)
            measure = costs[0].name
    note = (
        "One of these runs has proved that no feasible timetable costs less than the proven bound."
    )
    return ReferenceCost("Proven bound", False, measure, values, [note]) if values else None


def _best_mean(literature: Literature) -> ReferenceCost | None:
    values, sources = {}, set()
    for instance in literature.names:
        figures = [(literature.figure(one, instance), one) for one in literature.methods.values()]
        means = [
            (Levels(*published.levels(figure.mean)), method.source)
            for figure, method in figures
            if figure and figure.mean and not method.extended
        ]
        if means:
            values[instance], source = min(means)
            sources.add(source)
    note = (
        "Best mean is the lowest published mean that we hold. Gap is our mean less that one, and "
        f"is given only if all our runs have a value. Source of the best means: {_cited(sources)}."
    )
    return ReferenceCost("Best mean", True, literature.measure, values, [note]) if values else None


def _cited(sources: set[str]) -> str:
    """Name each work once, however many of its tables are cited."""
    places: dict[str, list[str]] = {}
    for source in sorted(sources):
        work, _, table = source.partition(", Table ")
        places.setdefault(work, []).extend(filter(None, [table]))
    return "; ".join(
        f"{work}, {listing('Table', tables)}" if tables else work for work, tables in places.items()
    )
