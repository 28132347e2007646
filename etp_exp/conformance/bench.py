"""Single runs, done as a worker does them but without Ray. A run may hang or crash."""

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.experiment import machine
from etp_exp.experiment.code import code_of
from etp_exp.experiment.execution.job import Job, new_draft
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.planning.specs import info_of
from etp_exp.records import BudgetInfo, InstanceInfo, Record
from etp_exp.solver.algorithm import Algorithm


class Bench:
    def __init__(self, algorithm: Algorithm, grace_seconds: float) -> None:
        self._algorithm = algorithm
        self._provenance = machine.provenance()
        self._worker = Worker(grace_seconds, None)

    def run(self, problem: AnyProblem, budget: BudgetInfo) -> Record:
        adapter = adapted(problem)
        draft = new_draft(
            id="",
            experiment="",
            instance=InstanceInfo("", adapter.name, "", adapter.goal, {}, None, False, {}, None),
            algorithm=info_of(self._algorithm),
            budget=budget,
            seed=1,
            provenance=self._provenance,
        )
        return self._worker.run(Job.single(draft, problem, code_of(self._algorithm, type(problem))))

    def close(self) -> None:
        self._worker.close()
