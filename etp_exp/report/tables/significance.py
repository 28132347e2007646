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
from etp_exp.report.stats.intervals import Estimate, difference_of
from etp_exp.report.stats.post_hoc import MOST_PAIRED, has_all_pairs
from etp_exp.report.stats.ranking import standings
from etp_exp.report.stats.scores import ScoreGrid, Scores, complete_grid
from etp_exp.report.tables.entries import (
    EMPTY,
    INSTANCE,
    NOT_EQUAL,
    comparison_notes,
    interval,
    interval_notes,
    legend,
    levels_data,
    name_entry,
    run_counts,
    sample_marks,
)
from etp_exp.report.wording import DASH, dataset_title, interval_title, p_text, protocol

_TALLIED = {MatchResult.WIN: "wins", MatchResult.TIE: "ties", MatchResult.LOSS: "losses"}
_TALLY = "wins/no difference shown/losses"


def significance_tables(results: Results, request: Request) -> Iterator[Table]:
    """The two algorithms that the summary compares, and each algorithm against the baseline."""
    for part in results.by_dataset():
        named = [each for each in part.algorithms if each.name == request.baseline]
        baseline, leaders = (named or part.algorithms)[0], standings(part, request.measure)[:2]
        pairs = [[other, baseline] for other in part.algorithms if other is not baseline]
        if len(leaders) == 2 and baseline not in leaders:
            pairs.insert(0, leaders)
        for pair in pairs:
            grid = complete_grid(part, pair, request.measure)
            if grid:
                both = part.keep(sample for each in pair for sample in part.of(each))
                lead = len(part.algorithms) > 2 and set(pair) == set(leaders)
                yield _table(both, pair, grid, request, are_leaders=lead)


def wins_tables(results: Results, request: Request) -> Iterator[Table]:
    for whole in results.by_dataset():
        part = whole
        if not has_all_pairs(whole):
            part = whole.only(standings(whole, request.measure)[:MOST_PAIRED])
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
            f"Wins in {measure_title(part.instances, request.measure)} on {dataset_title(part)}. "
            "Each cell compares the row's algorithm with the column's, and counts the instances as "
            f"{_TALLY}. {protocol(part)}"
        )
        every_row = [row for grid in grids.values() for row in grid]
        notes = _verdict_notes(list(tests.values()), every_row, request) + comparison_notes(part)
        if part is not whole:
            notes.append(
                f"Of {len(whole.algorithms)} algorithms, these have the best mean ranks. Having "
                "been picked by these same runs, they may do worse on new seeds."
            )
        yield Table(part.datasets[0], caption, columns, rows, notes=notes)


def _table(
    results: Results,
    pair: list[ReportedAlgorithm],
    grid: ScoreGrid,
    request: Request,
    are_leaders: bool,
) -> Table:
    welch, tests = request.test == "welch", InstanceTests(grid, request.alpha)
    t_ps = [
        t_test(a.values, b.values, welch=welch) if a.complete and b.complete else None
        for a, b in grid
    ]
    p_columns = [t_ps, holm(t_ps), tests.ps, tests.adjusted]
    rows = [
        [
            Entry(a.sample.instance.label),
            _mean(a),
            _mean(b),
            _difference(a, b, request.alpha),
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
    if are_leaders:
        caption += " These two have the best mean ranks."
    notes = [
        f"The difference is the mean of {first} less that of {second}, so a negative one favours "
        f"{first}. Holm is the p-value after Holm's correction over the instances. A is Vargha and "
        f"Delaney's effect size: the chance that a run of {first} beats a run of {second}. The "
        f"verdict says how {first} fared. The last row counts its {_TALLY}.",
        *_verdict_notes([tests], grid, request),
        *interval_notes(
            r for r, (a, b) in zip(rows, grid, strict=True) if a.complete and b.complete
        ),
        *_t_test_notes(grid, t_ps, request.alpha),
        *legend(rows),
        *comparison_notes(results),
    ]
    compared = {a.sample.instance for a, _ in grid}
    absent = [each.label for each in results.instances if each not in compared]
    if absent:
        notes.append(f"Left out, since the two have no seed in common there: {listed(absent)}.")
    scope = f"{results.datasets[0]}_{pair[0].name}_vs_{pair[1].name}"
    return Table(scope, caption, columns, rows, footer, notes, [*results.datasets, *pair])


def _t_test_notes(grid: ScoreGrid, ps: Sequence[float | None], alpha: float) -> Iterator[str]:
    """Why the t-test has no answer on some instances, and why it may seem to deny an interval."""
    reasons = []
    denied = False
    for (a, b), p in zip(grid, ps, strict=True):
        if p is None:
            reasons.append(_why_no_t_test(a, b))
        elif p < alpha:
            _, low, high = difference_of([a.values], [b.values], alpha)
            denied |= low is not None and high is not None and low <= 0 <= high
    if denied:
        yield "Since it is widened, an interval can include 0 although the t-test's p is small."
    yield from dict.fromkeys(reasons)


def _why_no_t_test(a: Scores, b: Scores) -> str:
    if min(len(a), len(b)) < 2:
        return "No test has an answer where an algorithm has a single run."
    if not (a.complete and b.complete):
        return "There is no interval and no t-test where a failed or infeasible run has no value."
    if len(set(a.values)) == len(set(b.values)) == 1:
        return "The t-test has no answer where neither algorithm's runs vary."
    return "The t-test has no answer where zeros or skewed values would mislead it."


def _difference(a: Scores, b: Scores, alpha: float) -> Entry:
    if not (a.complete and b.complete):
        return interval(a.measure, Estimate(0))
    return interval(a.measure, difference_of([a.values], [b.values], alpha))


def _verdict(verdict: MatchResult) -> Entry:
    if verdict == MatchResult.TOO_FEW:
        return Entry("too few runs")
    return number(verdict.value, "tie" if verdict == MatchResult.TIE else verdict.value)


def _verdict_notes(tests: Sequence[InstanceTests], grid: ScoreGrid, request: Request) -> list[str]:
    notes = [
        f"To win an instance, an algorithm needs a Mann–Whitney p below {request.alpha:g} after "
        "Holm's correction. Its mean must also rank no worse than the other's."
    ]
    needed = [each.runs_needed for each in tests if each.counts[MatchResult.TOO_FEW]]
    if needed:
        notes.append(
            f"With too few runs, no outcome could be significant. The test needs {max(needed)} "
            "runs of each algorithm."
        )
    if any(each.counts[MatchResult.TIE] for each in tests):
        notes.append(NOT_EQUAL)
    every = [scores for row in grid for scores in row]
    if any(scores.infeasible for scores in every):
        how = "all tie" if every[0].measure.clock else "rank by how infeasible they are"
        if every[0].measure.two_level:
            how = "rank by their infeasibility, and then by their cost"
        notes.append(f"Infeasible runs rank after all feasible ones. Among themselves they {how}.")
    if any(scores.failed for scores in every):
        notes.append("Failed runs rank last.")
    return notes


def _tally(verdicts: Sequence[MatchResult]) -> Entry:
    if not verdicts:
        return EMPTY
    counts = Counter(verdicts)
    too_few = counts.pop(MatchResult.TOO_FEW, 0)
    text = "/".join(str(counts[verdict]) for verdict in _TALLIED)
    if too_few:
        text = f"{text}, too few runs on {too_few}" if counts else "too few runs"
    data = {name: counts[verdict] for verdict, name in _TALLIED.items()}
    return Entry(text, data | {"too_few_runs": too_few})


def _mean(scores: Scores) -> Entry:
    data = {"": scores.mean, **run_counts([scores.sample], len(scores.infeasible))}
    text = DASH if scores.mean is None else scores.measure.text(scores.mean, mean=True)
    if scores.mean_levels:
        text = scores.measure.levels_text(scores.mean_levels, mean=True)
        data |= levels_data(scores.mean_levels)
    return Entry(text, data, sample_marks(scores), sample=scores.sample)
