import csv
from functools import lru_cache

import pytest

from etp_exp import check, read, read_timetable
from etp_exp.formats.ctt import reader


@pytest.fixture(scope="module")
def solutions(data):
    folder = data.parent / "solutions"
    if not (folder / "expected.tsv").is_file():
        pytest.skip("needs other people's timetables and expected.tsv in ETP_DATA/../solutions")
    return folder


@pytest.mark.parametrize("dataset", ["socha", "itc2002", "itc2007_pe", "carter", "itc2007_exam"])
def test_the_checker_agrees_with_the_official_validators_term_by_term(data, solutions, dataset):
    with (solutions / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if row["instance"].startswith(f"{dataset}/")]
    assert rows
    read_once = lru_cache(1)(read)
    for row in rows:
        problem = read_once(data / row["instance"])
        verdict = check(problem, read_timetable(problem, solutions / row["solution"]))
        found = {**verdict.hard, **verdict.soft, "unplaced": verdict.unplaced}
        parts = {k: int(v) for k, v in (part.split("=") for part in row["parts"].split())}
        assert verdict.feasible == (row["feasible"] == "true"), row["solution"]
        assert verdict.cost == int(row["cost"]), row["solution"]
        assert {term: found[term] for term in parts} == parts, row["solution"]


def test_the_checker_agrees_with_the_curriculum_validators_term_by_term(
    data, solutions, monkeypatch
):
    with (solutions / "expected_curricula.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) == 511
    monkeypatch.setattr(reader, "read_sections", lru_cache(1)(reader.read_sections))
    read_once = lru_cache(1)(read)
    for row in sorted(rows, key=lambda row: (row["instance"], row["formulation"])):
        problem = read_once(data / row["instance"], formulation=row["formulation"])
        timetable = read_timetable(problem, solutions / row["solution"])
        verdict = check(problem, timetable, listed=1)
        found = {**verdict.hard, **verdict.soft}
        found["lectures"] = found.pop("surplus_lectures") + verdict.unplaced
        parts = {k: int(v) for k, v in (part.split("=") for part in row["parts"].split())}
        parts.pop("skipped_lines", None)
        expected = parts, row["feasible"] == "true", int(row["cost"])
        assert (found, verdict.feasible, verdict.cost) == expected, row["solution"]
