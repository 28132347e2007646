"""Turn a run into the job for one particular node."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from etp_exp.experiment import machine
from etp_exp.experiment.calibration import Allowance
from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.config import slug
from etp_exp.experiment.execution.job import Job, new_draft
from etp_exp.experiment.execution.slot import Node
from etp_exp.experiment.planning import sources
from etp_exp.experiment.planning.shelf import Shelf
from etp_exp.experiment.planning.specs import RunSpec
from etp_exp.experiment.planning.survey import Survey, finished
from etp_exp.records import BudgetInfo


class JobMaker:
    def __init__(
        self,
        folder: Path,
        experiment: str,
        shelf: Shelf,
        runs: Iterable[RunSpec],
        wall_time: WallTime,
        survey: Survey,
    ) -> None:
        self._folder, self._experiment, self._shelf = folder, experiment, shelf
        self._wall_time, self._survey = wall_time, survey
        self._sources: sources.Sources = {}
        for cell in {run.cell for run in runs}:
            self._sources |= sources.of_stages(cell.algorithm.config)

    def __call__(self, run: RunSpec, node: Node, allowance: Allowance | None) -> Job | None:
        """None if the run would outlast the wall time, or another shard has done it meanwhile."""
        budget = _on_node(run.cell.budget, allowance)
        if not self._wall_time.admits(run.cell.key, budget):
            return None
        if record := finished(self._folder, run.id):
            self._survey.add(record)
            return None
        shelved, algorithm = self._shelf[run.cell.instance], run.cell.algorithm_info
        code = sources.code_hash(node.provenance.code_hash, sources.of_stages(algorithm.stages))
        draft = new_draft(
            id=run.id,
            experiment=self._experiment,
            instance=shelved.info,
            algorithm=algorithm,
            budget=budget,
            seed=run.seed,
            provenance=replace(node.provenance, started=machine.now(), code_hash=code),
        )
        place = f"solutions/{slug(shelved.info.dataset)}/{slug(shelved.info.name)}"
        path = f"{place}/{slug(algorithm.name)}-{run.id}{shelved.solution_suffix}"
        return Job(draft, self._shelf.pickled(shelved), path, self._sources)


def _on_node(budget: BudgetInfo, allowance: Allowance | None) -> BudgetInfo:
    if not (budget.itc and allowance):
        return budget
    seconds = round(budget.itc * allowance.seconds, 6)
    return BudgetInfo(seconds, budget.itc, None, allowance.seconds, allowance.source)
