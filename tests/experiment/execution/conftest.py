"""One worker for many single runs, since starting one takes longer than most of these runs."""

import pickle
from pathlib import Path

import pytest

from etp_exp.experiment import machine
from etp_exp.experiment.execution.job import Job, new_draft
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.planning.sources import Source
from etp_exp.formats import read
from etp_exp.records import AlgorithmInfo, BudgetInfo, InstanceInfo
from tests.experiment.conftest import tim

TOYS = Path(__file__).parents[1] / "toys.py"


@pytest.fixture(scope="session")
def worker():
    worker = Worker(grace_seconds=1, memory_mb=600)
    yield worker
    worker.close()


@pytest.fixture
def job(tmp_path):
    """Make the job of one stage, which is named as in `toys` or in full."""
    (tmp_path / "one.tim").write_text(tim(41))
    problem, provenance = pickle.dumps(read(tmp_path / "one.tim")), machine.provenance()
    instance = InstanceInfo("tiny", "one", "", "cost", {}, None, False, {}, None)
    sources = {"toys.py": Source("elsewhere", TOYS.read_bytes())}

    def make(stage, seconds=0.5, clock="cpu", cores=1, seed=1, **parameters):
        stages = {"only": {"_target_": stage if "." in stage else f"toys.{stage}", **parameters}}
        algorithm = AlgorithmInfo("toy", "toy", "", stages, cores, clock)
        budget = BudgetInfo(seconds, iterations=None if seconds else 100)
        what = f"{cores}-{seed}", "trial", instance, algorithm, budget, seed
        return Job(new_draft(*what, provenance=provenance), problem, sources, None, str(tmp_path))

    return make
