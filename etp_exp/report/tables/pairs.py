"""Two algorithms at a time, instance by instance."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

from etp_exp.problem.wording import listed
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import Scores, measure_title
from etp_exp.report.ranking import ScoreGrid, complete_grid
from etp_exp.report.results import Algorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.statistics import holm, mann_whitney, t_test, vargha_delaney
from etp_exp.report.tables.entries import EMPTY, INSTANCE, interval, marks, run_counts, usual_notes
from etp_exp.report.wording import DASH, dataset_title, interval_title, p_text, protocol

_OPPOSITE = {"win": "loss", "tie": "tie", "loss": "win", None: None}


def significance_tables(results: Results, request: Request) -> Iterator[Table]:
    """Each algorithm against the baseline."""
    for part in results.by_dataset():
        named = [each for each in part.algorithms if each.name == request.baseline]
        baseline = (named or part.algorithms)[0]
        for other in part.algorithms:
            pair = [other, baseline]
            if other is not baseline and (grid := complete_grid(part, pair, request.measure)):
                yield _table(part.keep(s for s in part if s.algorithm in pair), pair, grid, request)


def wins_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        verdicts = {}
        for a, b in combinations(part.algorithms, 2):
            grid = complete_grid(part, [a, b], request.measure)
            verdicts[a, b] = _verdicts(grid, holm(_rank_tests(grid)), request.alpha)
            verdicts[b, a] = [_OPPOSITE[verdict] for verdict in verdicts[a, b]]
        if not any(map(any, verdicts.values())):
            continue
        rows = [
            [Entry(a.label), *(_tally(verdicts.get((a, b), [])) for b in part.algorithms)]
            for a in part.algorithms
        ]
        columns = [Column("", left=True), *(Column(each.label) for each in part.algorithms)]
        caption = (
            "Wins/ties/losses of the row against the column in "
            f"{measure_title(part.instances, request.measure)} on {dataset_title(part)}. "
            + protocol(part)
        )
        notes = [_verdict_note(part, request), "An instance needs two runs of each to count."]
        yield Table(part.datasets[0], caption, columns, rows, notes=notes + usual_notes(part, rows))


def _table(results: Results, pair: list[Algorithm], grid: ScoreGrid, request: Request) -> Table:
    welch = request.test == "welch"
    t_tests = [
        t_test(a.values, b.values, request.alpha, welch=welch)
        if a.complete and b.complete
        else None
        for a, b in grid
    ]
    t_ps, rank_ps = [test.p if test else None for test in t_tests], _rank_tests(grid)
    p_columns = [t_ps, holm(t_ps), rank_ps, holm(rank_ps)]
    verdicts = _verdicts(grid, p_columns[-1], request.alpha)
    rows = [
        [
            Entry(a.sample.instance.label),
            _mean(a),
            _mean(b),
            interval(a.measure, test.low, test.high) if (test := t_tests[at]) else EMPTY,
            *(number(p_text(ps[at]), ps[at]) for ps in p_columns),
            number(f"{(effect := vargha_delaney(a.run_keys, b.run_keys)):.2f}", effect),
            number(verdicts[at] or DASH, verdicts[at]),
        ]
        for at, (a, b) in enumerate(grid)
    ]
    first, second = (each.label for each in pair)
    t_name = "Welch's t-test" if welch else "Student's t-test"
    columns = [INSTANCE, Column(first, "Mean"), Column(second, "Mean")]
    columns.append(Column(interval_title(request.alpha, "difference"), t_name))
    columns += [Column(title, test) for test in (t_name, "Mann–Whitney") for title in ("p", "Holm")]
    columns += [Column("A"), Column("Verdict")]
    footer = [[Entry("Wins/ties/losses"), *[Entry()] * (len(columns) - 2), _tally(verdicts)]]
    caption = (
        f"{first} against {second} in {measure_title(results.instances, request.measure)} on "
        f"{dataset_title(results)}. {protocol(results)}"
    )
    notes = [
        f"A is Vargha and Delaney's effect size: the chance that a run of {first} beats one of "
        f"{second}.",
        _verdict_note(results, request),
        "A dash stands where a test has no answer: with a single run and, for the t-test, with "
        "an infeasible run or two constant samples.",
        *usual_notes(results, rows),
    ]
    compared = {a.sample.instance for a, _ in grid}
    if absent := [instance.label for instance in results.instances if instance not in compared]:
        notes.append(f"Left out, since one of the two has no run there: {listed(absent)}.")
    scope = f"{results.datasets[0]}_{pair[0].name}_vs_{pair[1].name}"
    return Table(scope, caption, columns, rows, footer, notes)


def _rank_tests(grid: ScoreGrid) -> list[float | None]:
    return mann_whitney([(a.run_keys, b.run_keys) for a, b in grid])


def _verdicts(grid: ScoreGrid, ps: Sequence[float | None], alpha: float) -> list[str | None]:
    def verdict(a: Scores, b: Scores, p: float) -> str:
        better = vargha_delaney(a.run_keys, b.run_keys) > 0.5
        return "tie" if p >= alpha else "win" if better else "loss"

    return [None if p is None else verdict(a, b, p) for (a, b), p in zip(grid, ps, strict=True)]


def _verdict_note(results: Results, request: Request) -> str:
    runs = max(len(sample.runs) for sample in results)
    tested = sum(sum(len(s.runs) > 1 for s in results.on(each)) > 1 for each in results.instances)
    hopeless = 2 * max(tested, 1) / comb(2 * runs, runs) >= request.alpha
    warning = ", which takes more runs than these: a tie here is no sign of equality"
    infeasible = any(Scores(sample, request.measure).infeasible for sample in results)
    return (
        f"A win or loss needs a Mann–Whitney p below {request.alpha:g} after Holm's correction "
        f"over the instances{warning * hopeless}."
        + " Infeasible runs rank after all feasible ones, by unplaced events."
        * infeasible
    )


def _tally(verdicts: Sequence[str | None]) -> Entry:
    counts = [verdicts.count(verdict) for verdict in ("win", "tie", "loss")]
    data = dict(zip(("wins", "ties", "losses"), counts, strict=True))
    return Entry("/".join(map(str, counts)), data) if any(counts) else EMPTY


def _mean(scores: Scores) -> Entry:
    counts = run_counts([scores.sample], len(scores.infeasible))
    text = DASH if scores.mean is None else scores.measure.text(scores.mean, mean=True)
    return Entry(text, {"": scores.mean, **counts}, marks(counts))
