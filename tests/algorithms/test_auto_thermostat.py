"""How `auto` finds the temperatures of a post-enrolment problem, and what it does with its time."""

import numpy as np
import pytest

from etp_exp import read, read_timetable, solve
from etp_exp.algorithms.auto.alternatives import affinities
from etp_exp.algorithms.auto.overlap import OverlapMeter, short_steps
from etp_exp.algorithms.auto.settings import PostEnrolmentSettings
from etp_exp.algorithms.auto.sweep_cooling import SweepCoolings
from etp_exp.algorithms.auto.thermostat import Thermostat
from etp_exp.datasets.generators import generate
from etp_exp.solver.run import Budget, Run


class Freezing:
    """A meter of a search that freezes around one temperature."""

    def __init__(self, at):
        self.at, self.thermostat = at, None

    def read(self):
        return 1 / (1 + (self.thermostat.temperature / self.at) ** 8) if self.thermostat else 0


def steered(at, first):
    meter = Freezing(at)
    meter.thermostat = Thermostat(meter, 0, first, 0.01, PostEnrolmentSettings())
    temperatures = []
    for progress in np.linspace(0, 1, 400):
        meter.thermostat.steer(progress)
        temperatures.append(meter.thermostat.temperature)
    return meter.thermostat, np.array(temperatures)


@pytest.mark.parametrize("at", [0.3, 40])
def test_most_of_a_cooling_is_spent_where_the_search_freezes(at):
    thermostat, temperatures = steered(at, first=3 * at)
    assert np.mean(abs(np.log(temperatures / at)) < 0.3) > 0.8
    assert temperatures[-1] < 0.85 * at < at < thermostat.onset < 1.3 * at
    assert not thermostat.frozen


def test_a_search_that_no_allowed_heat_melts_is_noticed():
    thermostat, temperatures = steered(10, first=1)
    assert thermostat.frozen
    assert temperatures.max() == pytest.approx(1.2)


def test_the_overlap_is_the_weight_of_the_events_that_stayed():
    period = np.array([0, 1, 2])
    meter = OverlapMeter(period, np.array([1.0, 3, 4]))
    period[1] = 5
    assert (meter.read(), meter.read()) == (0.625, 1)


def test_short_steps_spend_the_budget_exactly():
    run, sizes = Run(Budget(iterations=100_000), seed=1), []
    for trials in short_steps(run, count=5000, least_trials=7):
        run.count(trials)
        sizes.append(trials)
    assert sum(sizes) == 100_000
    assert 5000 <= len(sizes) < 7000


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    instance, solution = generate(
        "tim", tmp_path_factory.mktemp("a") / "a", events=160, students=300
    )
    problem = read(instance)
    return problem, read_timetable(problem, solution)


def test_affinities_join_events_without_common_students_and_point_to_a_good_timetable(planted):
    problem, timetable = planted
    pairs = affinities(problem).toarray()
    assert (pairs == pairs.T).all()
    assert not (pairs * problem.graph.shared.toarray()).any()
    together = timetable.period[:, None] == timetable.period
    by_chance = together[np.triu(problem.graph.shared.toarray() == 0, 1)].mean()
    assert pairs[together].sum() / pairs.sum() > 4 * by_chance


@pytest.mark.parametrize(
    ("settings", "is_many"),
    [({}, False), ({"nearly_solved": 10**6}, True), ({"last_overlap": 0.01}, True)],
    ids=["one long cooling", "nearly solved", "frozen"],
)
def test_time_that_one_cooling_cannot_use_goes_to_others(planted, monkeypatch, settings, is_many):
    coolings, close = [], SweepCoolings._close
    monkeypatch.setattr(SweepCoolings, "_close", lambda *given: coolings.append(close(*given)))
    changes = {f"search.post_enrolment.{key}": value for key, value in settings.items()}
    assert solve(planted[0], iterations=2_000_000, set=changes).iterations == 2_000_000
    assert len(coolings) > 8 if is_many else len(coolings) == 5
