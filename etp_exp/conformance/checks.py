"""Three runs on each instance: one against the clock, then two that count as many iterations."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.adapters.types import problem_type
from etp_exp.config.folders import config_folders
from etp_exp.conformance.bench import Bench
from etp_exp.datasets.generators import generate
from etp_exp.datasets.reading import read
from etp_exp.errors import InputError
from etp_exp.formats import AnyPath
from etp_exp.problem import Problem
from etp_exp.records import BudgetInfo, Outcome, Record
from etp_exp.solver.algorithm import Algorithm, load
from etp_exp.solver.run import Budget
from etp_exp.solver.task import WORSENED

_SLACK_SECONDS = 0.25
_SLACK_SHARE = 0.05  # of a budget in iterations
_PATIENCE_SECONDS = 2.0  # after twice its budget, before a run counts as hung


class CheckResult(NamedTuple):
    instance: str
    check: str
    passed: bool | None  # None if the check does not apply
    detail: str
    log: str | None = None


_Check = tuple[str, bool | None, str] | tuple[str, bool, str, str | None]


def findings(
    name: str,
    instances: Sequence[AnyPath],
    config_dirs: Sequence[AnyPath],
    seconds: float,
    reading: Mapping[str, Any],
) -> Iterator[CheckResult]:
    """`reading` has the keywords with which `etp_exp.read` reads the instances."""
    Budget(seconds)  # checks it
    algorithm = load(name, folders=config_folders([Path(folder) for folder in config_dirs]))
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Bench(algorithm, seconds + _PATIENCE_SECONDS)) as bench,
    ):
        problems = [read(path, **reading) for path in instances]
        if reading.get("type") and not problems:
            raise InputError("name an instance of that type to try the algorithm on")
        problems = problems or _generated(algorithm, Path(scratch))
        for problem in problems:
            algorithm.refuse_if_unfit(problem)
        for problem in problems:
            for result in _examine(bench, problem, seconds, algorithm.counts_iterations):
                yield CheckResult(adapted(problem).name, *result)


def _generated(algorithm: Algorithm, folder: Path) -> list[AnyProblem]:
    """A course problem and an exam problem, or else a university: those that it serves."""
    stages, paths = algorithm.stages.values(), []
    if all(issubclass(Problem, stage.solves) for stage in stages):
        paths.append(generate("tim", folder / "course", events=200, students=300)[0])
        paths.append(generate("exam", folder / "exam")[0])
    elif all(issubclass(problem_type("itc2019"), stage.solves) for stage in stages):
        paths.append(generate("itc2019", folder / "university", classes=200)[0])
    served = [p for p in map(read, paths) if not any(stage.refusal(p) for stage in stages)]
    if not served:
        raise InputError(f"{algorithm.name} refuses the generated instances; name one it serves")
    return served


def _examine(bench: Bench, problem: AnyProblem, seconds: float, counts: bool) -> Iterator[_Check]:
    record = bench.run(problem, BudgetInfo(seconds))
    timed = record.outcome
    if not timed:
        yield _failure(record)
        return
    validity = _validity(problem, timed)
    yield validity
    if validity[1]:
        yield from _worsening(timed)
    yield (
        "budget",
        timed.seconds <= seconds + _SLACK_SECONDS,
        f"{timed.seconds:.2f} of {seconds:g} s",
    )
    if not counts:
        yield "repeats", None, "a program counts no iterations, and timed runs need not repeat"
    elif timed.iterations:
        yield from _examine_counted(bench, problem, timed.iterations)
    else:
        yield "budget", False, "it counts no iterations: call run.count or search.account"


def _examine_counted(bench: Bench, problem: AnyProblem, iterations: int) -> Iterator[_Check]:
    outcomes = []
    for _ in range(2):
        record = bench.run(problem, BudgetInfo(None, iterations=iterations))
        if not record.outcome:
            yield _failure(record)
            return
        outcomes.append(record.outcome)
    first, second = outcomes
    validity = _validity(problem, first)
    yield from _worsening(first) if validity[1] else [validity]
    kept = first.iterations <= iterations * (1 + _SLACK_SHARE)
    yield "budget", kept, f"{first.iterations:,} of {iterations:,} iterations"
    if (first.solution, first.iterations) == (second.solution, second.iterations):
        yield "repeats", True, "one seed gave the same timetable twice"
    else:
        advice = "draw from run.rng or state.rng, and let nothing depend on the clock"
        yield "repeats", False, f"one seed gave two different runs: {advice}"


def _worsening(outcome: Outcome) -> Iterator[_Check]:
    loss = outcome.notes.get(WORSENED)
    if loss:
        advice = "return the best timetable, and see whether `Search.load` has dropped events"
        yield "keeps", False, f"{loss}: {advice}"


def _failure(record: Record) -> _Check:
    error, budget = str(record.error), record.budget
    under = f"{budget.iterations:,} iterations" if budget.iterations else f"{budget.seconds:g} s"
    if error.startswith("hung"):
        advice = error.partition(". ")[2]
        detail = f"it did not return from a run of {under}. {advice}".removesuffix(". ")
        return "budget", False, detail, record.log
    kind = "valid" if error.startswith("CheckerDisagrees") else "runs"
    return kind, False, f"a run of {under} failed: {error}", record.log


def _validity(problem: AnyProblem, outcome: Outcome) -> _Check:
    """The run's own verdict is of no use if a stage has changed what it was handed."""
    adapter = adapted(problem)
    verdict = adapter.check(adapter.parse_solution(outcome.solution))
    is_stemmed = isinstance(problem, Problem)
    if is_stemmed and not verdict.valid:  # other types may have no way to leave an event out
        return "valid", False, f"a hard constraint is broken: {verdict.violations[0].message}"
    if (verdict.cost, verdict.infeasibility) != (outcome.cost, outcome.infeasibility):
        return "valid", False, "it changed the problem that it was given"
    if is_stemmed:
        return "valid", True, f"cost {verdict.cost}, {verdict.unplaced} unplaced"
    return "valid", True, f"cost {verdict.cost}, infeasibility {verdict.infeasibility}"
