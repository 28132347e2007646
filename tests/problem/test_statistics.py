import pytest

from etp_exp import read
from etp_exp.datasets.generators import generate
from etp_exp.problem.statistics import describe

KEYS = "conflict_density", "period_unavailability", "room_size", "room_suitability"


@pytest.mark.parametrize(
    ("file", "published"),
    [
        ("itc2002/competition01.tim", (0.20, 0, 10.40, 1.96)),
        ("itc2002/competition17.tim", (0.31, 0, 17.20, 1.11)),
        ("itc2007_pe/comp-2007-2-1.tim", (0.34, 0.44, 37.70, 4.08)),
        ("itc2007_pe/comp-2007-2-17.tim", (0.70, 0.43, 138.20, 2.77)),
        ("itc2007_pe/comp-2007-2-23.tim", (0.44, 0.21, 68.65, 2.89)),
    ],
)
def test_describe_matches_tables_1_and_2_of_dimitsas_et_al(data, file, published):
    facts = describe(read(data / file))
    assert tuple(round(facts[key], 2) for key in KEYS) == published


@pytest.mark.parametrize(("format", "features"), [("tim", 3), ("college", 3), ("exam", None)])
def test_describe_counts_the_kinds_of_room_feature(tmp_path, format, features):
    sizes = {"events": 30, "students": 40} | ({"features": features} if features else {})
    assert describe(read(generate(format, tmp_path / "a", **sizes)[0]))["features"] == features
