"""Two algorithms at a time, instance by instance."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from etp_exp.problem.wording import listed
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.by_instance import InstanceTests, MatchResult
from etp_exp.report.stats.formulas import holm, t_test
from etp_exp.report.stats.scores import ScoreGrid, Scores, complete_grid, has_unsuccessful
from etp_exp.report.tables.entries import (
    EMPTY,
    INSTANCE,
    comparison_notes,
    interval,
    legend,
    name_entry,
    run_counts,
)
from etp_exp.report.wording import DASH, dataset_title, interval_title, marks, p_text, protocol

_TALLIED = {MatchResult.WIN: "wins", MatchResult.TIE: "ties", MatchResult.LOSS: "losses"}
_TALLY = "Wins/no difference shown/losses"


def significance_tables(results: Results, request: Request) -> Iterator[Table]:
    """Each algorithm against the baseline."""
    for part in results.by_dataset():
        named = [each for each in part.algorithms if each.name == request.baseline]
        baseline = (named or part.algorithms)[0]
        for other in part.algorithms:
            pair = [other, baseline]
            if other is not baseline and (grid := complete_grid(part, pair, request.measure)):
                yield _table(part.only(pair), pair, grid, request)


def wins_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        pairs = combinations(part.algorithms, 2)
        grids = {pair: complete_grid(part, pair, request.measure) for pair in pairs}
        tests = {pair: InstanceTests(grid, request.alpha) for pair, grid in grids.items()}
        if all(p is None for each in tests.values() for p in each.ps):
            continue
        verdicts = {pair: each.verdicts for pair, each in tests.items()}
        verdicts |= {(b, a): [v.opposite for v in each] for (a, b), each in verdicts.items()}
        rows = [
            [name_entry(a), *(_tally(verdicts.get((a, b), [])) for b in part.algorithms)]
            for a in part.algorithms
        ]
        columns = [Column("", left=True), *(Column(b.label, about=b) for b in part.algorithms)]
        caption = (
            f"{_TALLY}: the instances of {dataset_title(part)}, for the row against the column in "
            f"{measure_title(part.instances, request.measure)}. {protocol(part)}"
        )
        every_row = [row for grid in grids.values() for row in grid]
        notes = _verdict_notes(list(tests.values()), every_row, request) + comparison_notes(part)
        yield Table(part.datasets[0], caption, columns, rows, notes=notes)


def _table(
    results: Results, pair: list[ReportedAlgorithm], grid: ScoreGrid, request: Request
) -> Table:
    welch, tests = request.test == "welch", InstanceTests(grid, request.alpha)
    t_tests = [
        t_test(a.values, b.values, request.alpha, welch=welch)
        if a.complete and b.complete
        else None
        for a, b in grid
    ]
    t_ps = [test.p if test else None for test in t_tests]
    p_columns = [t_ps, holm(t_ps), tests.ps, tests.adjusted]
    rows = [
        [
            Entry(a.sample.instance.label),
            _mean(a),
            _mean(b),
            interval(a.measure, test.low, test.high) if (test := t_tests[at]) else EMPTY,
            *(number(p_text(ps[at]), ps[at]) for ps in p_columns),
            number(f"{tests.effects[at]:.2f}", tests.effects[at]),
            _verdict(tests.verdicts[at]),
        ]
        for at, (a, b) in enumerate(grid)
    ]
    first, second = (each.label for each in pair)
    t_name = "Welch's t-test" if welch else "Student's t-test"
    columns = [INSTANCE, Column(first, "Mean"), Column(second, "Mean")]
    columns.append(Column(interval_title(request.alpha, "difference"), t_name))
    columns += [Column(title, test) for test in (t_name, "Mann–Whitney") for title in ("p", "Holm")]
    columns += [Column("A"), Column("Verdict")]
    footer = [[Entry("All"), *[Entry()] * (len(columns) - 2), _tally(tests.verdicts)]]
    caption = (
        f"{first} against {second} in {measure_title(results.instances, request.measure)} on "
        f"{dataset_title(results)}. {protocol(results)}"
    )
    notes = [
        f"The t-test is of the first mean less the second, so below 0 favours {first}. "
        f"Mann–Whitney's is of A, the chance that a run of {first} beats one of {second} (Vargha "
        f"and Delaney). The verdict is on {first}, and the last row gives {_TALLY.lower()}.",
        *_verdict_notes([tests], grid, request),
        "A dash stands where a test has no answer: with a single run and, for the t-test, with "
        "a failed or infeasible run or two constant samples.",
        *legend(rows),
        *comparison_notes(results),
    ]
    compared = {a.sample.instance for a, _ in grid}
    if absent := [each.label for each in results.instances if each not in compared]:
        notes.append(f"Left out, since the two have no seed in common there: {listed(absent)}.")
    scope = f"{results.datasets[0]}_{pair[0].name}_vs_{pair[1].name}"
    return Table(scope, caption, columns, rows, footer, notes, [*results.datasets, *pair])


def _verdict(verdict: MatchResult) -> Entry:
    if verdict == MatchResult.TOO_FEW:
        return Entry("too few runs")
    return number(verdict.value, "tie" if verdict == MatchResult.TIE else verdict.value)


def _verdict_notes(tests: Sequence[InstanceTests], grid: ScoreGrid, request: Request) -> list[str]:
    notes = [
        f"A win or loss needs a Mann–Whitney p below {request.alpha:g} after Holm's correction "
        "over the instances."
    ]
    if needed := [each.runs_needed for each in tests if each.counts[MatchResult.TOO_FEW]]:
        notes.append(f"Too few runs: no outcome could be significant. It takes {max(needed)} each.")
    if any(each.counts[MatchResult.TIE] for each in tests):
        notes.append("Where no difference is shown, the algorithms may still differ.")
    if has_unsuccessful(grid):
        how = "as censored" if grid[0][0].measure.clock else "by their unplaced events"
        infeasible = any(scores.infeasible for row in grid for scores in row)
        notes += [f"Infeasible runs rank after all feasible ones, {how}."] * infeasible
        notes += ["Failed runs rank last."] * any(scores.failed for row in grid for scores in row)
    return notes


def _tally(verdicts: Sequence[MatchResult]) -> Entry:
    counts = Counter(verdicts)
    too_few = counts.pop(MatchResult.TOO_FEW, 0)
    parts = ["/".join(str(counts[verdict]) for verdict in _TALLIED)] * bool(counts)
    parts += [f"too few runs on {too_few}" if counts else "too few runs"] * bool(too_few)
    data = {name: counts[verdict] for verdict, name in _TALLIED.items()}
    return Entry(", ".join(parts), data | {"too_few_runs": too_few}) if verdicts else EMPTY


def _mean(scores: Scores) -> Entry:
    counts = run_counts([scores.sample], len(scores.infeasible))
    text = DASH if scores.mean is None else scores.measure.text(scores.mean, mean=True)
    return Entry(text, {"": scores.mean, **counts}, marks(counts))
