"""All algorithms across all instances: Wilcoxon for two, Friedman and Nemenyi for more."""

from collections.abc import Iterator
from itertools import combinations

from etp_exp.problem.wording import counted
from etp_exp.report.caveats import inconsistencies
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import measure_title
from etp_exp.report.ranking import Friedman, ScoreGrid, comparisons, has_infeasible, wilcoxon
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.tables.entries import EMPTY
from etp_exp.report.wording import dataset_title, p_text, protocol

_BY_MEAN = "On each instance, algorithms rank by their mean."
_BY_FEASIBILITY = (
    "On each instance, algorithms rank by their share of infeasible runs, then by those runs' "
    "unplaced events, then by their mean."
)


def rank_tables(results: Results, request: Request) -> Iterator[Table]:
    for scope, part, grid in comparisons(results, request.measure):
        yield _table(scope, part, grid, request)


def _table(scope: str, results: Results, grid: ScoreGrid, request: Request) -> Table:
    friedman = Friedman.of(grid)
    labels = [algorithm.label for algorithm in results.algorithms]
    columns = [Column("Algorithm", left=True), Column("Mean rank"), Column("Best on")]
    firsts = (friedman.ranks == friedman.ranks.min(axis=1, keepdims=True)).sum(axis=0).tolist()
    rows = [
        [Entry(label), number(f"{rank:.2f}", rank), number(str(first), first)]
        for label, rank, first in zip(labels, friedman.mean_ranks.tolist(), firsts, strict=True)
    ]
    order = _BY_FEASIBILITY if has_infeasible(grid) else _BY_MEAN
    notes = [order, "Best on counts instances, ties included.", *inconsistencies(results)]
    p = wilcoxon(grid) if len(labels) == 2 else friedman.p()
    test = "Wilcoxon's signed-rank test" if len(labels) == 2 else "Friedman's test"
    columns.append(Column("p", subtitle=test.partition("'")[0]))
    for at, row in enumerate(rows):
        row.append(number("" if at else p_text(p), p))
    if p is None:
        notes.append(f"{test} has no answer: the algorithms differ on fewer than two instances.")
    elif len(labels) > 2 and p < request.alpha:
        columns += [Column(label, "Nemenyi's p") for label in labels]
        _add_nemenyi(rows, friedman)
        difference = friedman.critical_difference(request.alpha)
        notes.append(f"The critical difference at {request.alpha:g} is {difference:.2f}.")
    elif len(labels) > 2:
        notes.append(f"No post-hoc test follows, since p is not below {request.alpha:g}.")
    if left_out := len(results.instances) - len(grid):
        notes.append(f"Left out, since some algorithm has no run: {counted(left_out, 'instance')}.")
    caption = (
        f"Ranks by {measure_title(results.instances, request.measure)} over {len(grid)} "
        f"instances of {dataset_title(results)}, with {test}. {protocol(results)}"
    )
    return Table(scope, caption, columns, rows, notes=notes)


def _add_nemenyi(rows: list[list[Entry]], friedman: Friedman) -> None:
    entries = {}
    for a, b in combinations(range(len(rows)), 2):
        p = friedman.nemenyi(a, b)
        entries[a, b] = entries[b, a] = number(p_text(p), p)
    for a, row in enumerate(rows):
        row += [entries.get((a, b), EMPTY) for b in range(len(rows))]
