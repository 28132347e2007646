import pytest

from etp_exp.report import write_report
from etp_exp.report.collecting import collect
from etp_exp.report.settings import Request
from etp_exp.report.tables import MAKERS
from tests.report.fabricated import FAILED, MISSING, ODD, SCRIPT, sample, write


@pytest.fixture(scope="session")
def odd_report(tmp_path_factory):
    """Odd names, and every way in which a sample can be awkward."""
    results = {
        ODD: [[3, 5, 9], [0, 0, 0], [-1, -2, -2]],
        "_β中😀": [[4, -1, FAILED], [0, 0, 0], [7, MISSING, MISSING]],
        SCRIPT: [[8, 9, 9], [0, 0, 0], [-4, -4, -4]],
    }
    samples = [
        sample(algorithm, instance, each, dataset="d_é&")
        for algorithm, row in results.items()
        for instance, each in zip(["[x]", ODD, "*z"], row, strict=True)
    ]
    samples += [sample(name, "hard01", [500, MISSING, MISSING]) for name in results]
    asked = {"tables": [{"kind": "study", "name": "../report", "title": ODD}]}
    return write_report([write(tmp_path_factory.mktemp("results"), *samples, report=asked)])


@pytest.fixture
def make(tmp_path):
    """The first table of a kind, as it is printed, from made-up samples."""

    def make(kind, *samples, **options):
        results = collect(write(tmp_path, *samples))
        table = next(MAKERS[kind](results, Request(kind, **options)), None)
        return table and table.printed()

    return make
