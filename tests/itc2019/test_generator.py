import pytest

import etp_exp
from etp_exp import InputError
from etp_exp.datasets import generators
from etp_exp.itc2019.distributions import PARAMETERS
from etp_exp.itc2019.generator import Sizes, generate
from etp_exp.itc2019.writer import format_instance


@pytest.mark.parametrize(
    "sizes",
    [{"classes": 1}, {"classes": 7, "students": 0}, {"classes": 230, "rooms": 20, "students": 300}],
)
def test_the_planted_timetable_is_feasible_and_costs_nothing(tmp_path, sizes):
    instance, planted = generators.generate("itc2019", tmp_path / "made", seed=3, **sizes)
    problem = etp_exp.read(instance)
    verdict = etp_exp.check(problem, etp_exp.read_timetable(problem, planted))
    assert verdict.feasible
    assert verdict.cost == 0
    assert sizes.items() <= problem.describe().items()


def test_a_seed_gives_one_instance_with_every_type():
    first, again, other = (generate("x", Sizes(), seed)[0] for seed in (1, 1, 2))
    assert format_instance(first) == format_instance(again) != format_instance(other)
    assert {rule.type for rule in first.distributions} == set(PARAMETERS)


def test_an_instance_survives_being_written(every_type, tmp_path):
    (tmp_path / "copy.xml").write_text(format_instance(every_type))
    copy = etp_exp.read(tmp_path / "copy.xml")
    for field in ("weights", "rooms", "classes", "courses", "distributions", "students"):
        assert getattr(copy, field) == getattr(every_type, field)
    assert (copy.travel == every_type.travel).all()


@pytest.mark.parametrize("sizes", [{"classes": 0}, {"rooms": 2}, {"students": -1}])
def test_sizes_out_of_range_are_refused(sizes):
    with pytest.raises(InputError, match=f"{next(iter(sizes))} must be from"):
        Sizes(**sizes)
