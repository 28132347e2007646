"""Single runs, done as a worker does them but without Ray. A run may hang or crash."""

import pickle
from pathlib import Path

from etp_exp.algorithms.algorithm import Algorithm
from etp_exp.experiment import machine, sources
from etp_exp.experiment.job import Job
from etp_exp.experiment.slot import Slot
from etp_exp.problem import Problem
from etp_exp.records import AlgorithmInfo, BudgetInfo, InstanceInfo, Record


class Bench:
    def __init__(self, algorithm: Algorithm, grace_seconds: float) -> None:
        stages = {name: dict(stage) for name, stage in algorithm.config.items()}
        self._algorithm = AlgorithmInfo(algorithm.name, algorithm.name, "", stages)
        self._provenance = machine.provenance()
        self._slot = Slot(grace_seconds, None)

    def run(self, problem: Problem, budget: BudgetInfo) -> Record:
        draft = Record(
            id="",
            experiment="",
            instance=InstanceInfo("", problem.name, "", problem.goal, {}, None, False, {}, None),
            algorithm=self._algorithm,
            budget=budget,
            seed=1,
            status="failed",
            error=None,
            outcome=None,
            trajectory={},
            provenance=self._provenance,
        )
        modules = sources.of_stages(self._algorithm.stages)
        return self._slot.run(Job(draft, pickle.dumps(problem), "", modules, str(Path.cwd())))

    def close(self) -> None:
        self._slot.close()
