"""A changed id would orphan every stored run."""

from collections import defaultdict

from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.grid import Grid
from etp_exp.records import run_id
from tests.release.pins import HERE, SEED, problem, rows

FOLDERS = [HERE / "study/conf"]


def cells(*overrides):
    return Grid(compose(overrides, FOLDERS), FOLDERS).cells()


def test_every_algorithm_keeps_its_run_ids():
    pins = rows("pins.csv")
    ids = {}
    grids = defaultdict(list)  # a grid has one budget, and its algorithms must serve all its types
    for pin in pins:
        grids[pin["budget"], type(problem(pin["problem"]))].append(pin)
    for (budget, _), alike in grids.items():
        names = ",".join({pin["algorithm"] for pin in alike})
        datasets = ",".join({f"my_{pin['problem']}" for pin in alike})
        grid = f"algorithms=[{names}]", f"datasets=[{datasets}]", f"budget.iterations={budget}"
        for cell in cells(*grid):
            ids[cell.algorithm.name, cell.instance.dataset, budget] = run_id(cell.key, SEED)
    found = [ids[pin["algorithm"], f"my_{pin['problem']}", pin["budget"]] for pin in pins]
    assert found == [pin["id"] for pin in pins]


def test_every_variant_of_the_built_in_experiments_keeps_its_hash():
    pins = rows("experiments.csv")
    small = ["datasets=[my_course]", "instances=[]", "budget.seconds=1"]
    hashes = {
        (name, cell.algorithm.name): cell.algorithm_info.hash
        for name in {pin["experiment"] for pin in pins}
        for cell in cells(f"+experiment={name}", *small)
    }
    assert [hashes[pin["experiment"], pin["algorithm"]] for pin in pins] == [
        pin["hash"] for pin in pins
    ]
