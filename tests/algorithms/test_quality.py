"""Each search must beat what it would reach if it accepted every move, or no worsening one.

Each bound lies between the search's own mean and the better of those two.
"""

import numpy as np
import pytest

from etp_exp import read, solve
from etp_exp.datasets.generators import generate
from etp_exp.solver.algorithm import load

_ANNEALING_ALONE = {"start.memory_mb": 1, "anneal.submodels": False, "anneal.freezing": 0.3}


@pytest.fixture(scope="module")
def problems(tmp_path_factory):
    folder = tmp_path_factory.mktemp("instances")

    def made(kind, name, **sizes):
        return generate(kind, folder / name, **sizes)[0]

    return {
        "course": read(made("tim", "a", events=120, students=100)),
        "full": read(made("tim", "b", events=160, rooms=4, students=200, availability=True)),
        "curricula": read(made("ctt", "d", events=150, curricula=80)),
        "carter": read(made("carter", "c", events=60, students=300, periods=14), periods=16),
    }


def results(problem, name, iterations, settings=None):
    algorithm = load(name, settings)
    return [solve(problem, algorithm, iterations=iterations, seed=seed) for seed in (1, 2, 3)]


@pytest.mark.parametrize(
    ("name", "kind", "iterations", "bound", "settings"),
    [
        ("auto", "course", 400_000, 95, {}),
        ("auto", "carter", 400_000, 4720, {}),
        ("auto", "curricula", 500_000, 290, {}),
        ("cutoff_sa", "curricula", 2_000_000, 500, {}),
        ("e2sa", "course", 1_000_000, 95, {}),
        ("tssp_sar", "course", 40_000_000, 60, {}),
        ("cpsat_sa", "course", 3_000_000, 80, _ANNEALING_ALONE),
        ("sa", "course", 2_000_000, 135, {}),
        ("hc_sa", "course", 2_000_000, 128, {}),
        ("egd", "course", 2_000_000, 125, {}),
        ("megd", "course", 2_000_000, 130, {"deluge.decay": 0.999997}),
    ],
)
def test_the_mean_cost_is_below_that_of_a_descent(
    problems, name, kind, iterations, bound, settings
):
    runs = results(problems[kind], name, iterations, settings)
    assert all(run.feasible for run in runs)
    assert np.mean([run.cost for run in runs]) < bound


@pytest.mark.parametrize(
    ("name", "bound"), [("ts", 10_000), ("tssp", 520), ("tabu_cd", 1000), ("tabu_standard", 2500)]
)
def test_a_tabu_search_fills_every_room_of_a_planted_timetable_soon(problems, name, bound):
    runs = results(problems["full"], name, 20_000)
    assert all(run.feasible for run in runs)
    assert np.mean([run.iterations for run in runs]) < bound


def test_hsa_anneals_most_events_out_of_the_artificial_periods(problems):
    runs = results(problems["full"], "hsa", 2_000_000, {"construct.trials": 1, "relax.trials": 1})
    assert np.mean([run.unplaced for run in runs]) < 3
