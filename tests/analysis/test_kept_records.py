"""Each timetable under analysis/records is what its row says, and beats the published figure."""

import csv
from pathlib import Path

import pandas as pd
import pytest

from analysis.costs.keep_records import command, levels
from etp_exp import check, read, read_timetable
from etp_exp.experiment.planning.composing import compose
from etp_exp.paths import PACKAGE

RECORDS = Path(__file__).parents[2] / "analysis" / "records"


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


KEPT = rows(RECORDS / "records.csv")
TABLES = [PACKAGE / "datasets/published/best_known.csv", RECORDS / "unverified.csv"]
KNOWN = {row["instance"]: row for table in TABLES for row in rows(table)}


def test_every_file_has_a_row():
    files = [*RECORDS.glob("*.sln"), *RECORDS.glob("*.xml")]
    assert {row["file"] for row in KEPT} == {path.name for path in files}


def test_the_command_spells_out_a_variant():
    run = {"algorithm": "mine", "params.search.without": '["kicks", "thinning"]', "seed": 7}
    run |= {"dataset": "carter", "instance": "hec-s-92", "budget_seconds": 10.0}
    config = compose(command(pd.Series(run)).split()[1:])
    assert [*config.algorithms, *config.seeds] == ["auto", 7]
    assert config.set == {"auto": {"search": {"without": ["kicks", "thinning"]}}}


@pytest.mark.parametrize("row", KEPT, ids=lambda row: row["instance"])
def test_the_checker_confirms_it(data, row):
    problem = read(max((data / row["dataset"]).glob(f"{row['instance']}.*")))
    verdict = check(problem, read_timetable(problem, RECORDS / row["file"]))
    known = KNOWN[row["instance"]]
    if len(levels(known["value"])) == 2:
        figure = verdict.infeasibility, verdict.objective
    else:
        assert verdict.feasible if row["measure"] == "cost" else verdict.valid
        figure = (getattr(verdict, row["measure"]),)
    assert figure == levels(row["ours"]) < levels(known["value"])
    assert (row["published"], row["source"]) == (known["value"], known["source"])
