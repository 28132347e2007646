"""The kit's tools for an annealing, which know nothing of the type of problem."""

import pytest

from etp_exp.kit import Phase, Run, Score, account, anneal_in_phases, cooling, equal_parts, falling
from etp_exp.solver.run import Budget


@pytest.fixture
def run():
    return Run(Budget(iterations=1000), seed=1)


def test_each_phase_gets_its_share_of_what_the_earlier_ones_left(run):
    steps = []

    def spend(part):
        steps.append(part.remaining)
        part.count(part.remaining)

    anneal_in_phases(
        run,
        pilot=Phase(0.1, spend),
        main=[Phase(0.5, lambda part: None), Phase(0.5, spend)],
        restore_best=lambda: steps.append("best"),
        polish=lambda part: [spend(each) for each in equal_parts(part, 3)],
    )
    assert steps == [100, 450, "best", 150, 150, 150]


def test_a_cooling_falls_geometrically_over_its_portion(run):
    temperatures = []
    for trials, temperature in cooling(run.portion(0.2), falling(100, 1)):
        temperatures += [temperature] * trials
        run.count(trials)
    assert temperatures == pytest.approx([100 ** (1 - step / 200) for step in range(200)])


def test_account_counts_and_reports_and_copies_only_a_new_best(run):
    account(run, 5, Score(0, 9), Score(0, 7), lambda: "first", evaluations=3)
    account(run, 5, Score(0, 8), Score(0, 7), lambda: pytest.fail("copied again"), evaluations=1)
    trace = run.trace
    assert (trace.iterations, trace.evaluations) == (10, 4)
    assert (trace.best, trace.timetable) == (Score(0, 7), "first")
