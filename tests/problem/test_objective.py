import pytest

from etp_exp import read
from etp_exp.algorithms.cpsat.scope import unmodelled
from etp_exp.problem import Relation
from etp_exp.problem.objective import unhonoured

PLAIN = {
    "periods": "day,period\nMon,1\nMon,2",
    "rooms": "room,capacity\nHall,9",
    "lecturers": "lecturer\nHead",
    "events": "event,lecturers,rooms\nA,Head\nB,Head",
}


def college(folder, **sheets):
    for name, text in (PLAIN | sheets).items():
        (folder / f"{name}.csv").write_text(text)
    return read(folder)


@pytest.mark.parametrize(
    ("sheet", "text", "named"),
    [
        ("relations", "first,relation,second\nA,same day,B", "same day"),
        ("relations", "first,relation,second\nA,straight after,B", "straight after"),
        ("events", "event,lecturers,rooms\nA,Head,none\nB,Head", "room"),
        ("events", "event,lecturers,meetings\nA,Head,2", "different-day"),
        ("preferences", "name,periods\nHead,1", "preferences"),
        ("limits", "name,rule,value\nHead,periods per day,1", "periods_per_day"),
        ("limits", "name,rule,value\nHead,days per week,1", "days_per_week"),
        ("limits", "name,rule,value,weight\nHead,gaps per day,0,1", "gaps_per_day"),
    ],
)
def test_the_exact_model_refuses_each_rule_that_it_lacks(tmp_path, sheet, text, named):
    assert unmodelled(college(tmp_path)) is None
    assert named in unmodelled(college(tmp_path, **{sheet: text}))


def test_a_search_lists_what_it_honours_and_the_rest_is_named(tmp_path):
    problem = college(
        tmp_path, events="event,rooms\nA,none\nB", relations="first,relation,second\nA,same day,B"
    )
    assert unhonoured(problem, Relation.BEFORE) == "it cannot honour the relation same day"
    assert "the rooms are none for event A" in unhonoured(problem, Relation.SAME_DAY)
    assert unhonoured(problem, Relation.SAME_DAY, roomless=True) is None
