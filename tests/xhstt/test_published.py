"""The checker against KHE's costs of the timetables inside the benchmark's files."""

import csv
from itertools import groupby

import pytest

from etp_exp.xhstt import HighSchool


def parts_of(verdict):
    parts = {f"hard:{kind}": cost for kind, cost in verdict.hard.items()} | dict(verdict.soft)
    return {f"{name}={cost}" for name, cost in parts.items() if cost}


def test_every_published_timetable_has_the_cost_that_khe_gives_it(data):
    expected = data.parent / "solutions" / "expected_xhstt.tsv"
    if not expected.is_file():
        pytest.skip("needs the table of expected costs beside the instances")
    rows = list(csv.DictReader(expected.read_text().splitlines(), delimiter="\t"))
    assert len(rows) == 109
    for file, of_file in groupby(rows, lambda row: row["file"]):
        problem = HighSchool.read(data / file)
        solutions = problem.solutions_in((data / file).read_text(encoding="utf-8"))
        for row in of_file:
            verdict = problem.check(solutions[row["solution_group"]][int(row["index"])])
            assert parts_of(verdict) == set(row["parts"].split()), row
            assert verdict.infeasibility == int(row["infeasibility"])
            assert verdict.objective == int(row["objective"])
