"""What a grid has left to do in its folder. Working that out changes nothing, as in a dry run."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment import calibration, machine, reusing
from etp_exp.experiment.keys import Config, Execution
from etp_exp.experiment.planning.folder_plan import plan_after
from etp_exp.experiment.planning.specs import CellSpec, plan_of, rounds
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.experiment.rerunning import RerunLog, refuse_to_mix, to_rerun
from etp_exp.records import Plan
from etp_exp.records.sample import Conditions

_MOST_NEIGHBOURS = 3


class Agenda:
    """Raises `InputError` if the grid would add runs to a sample that they are unlike.

    Attributes:
        plan: The folder's plan from now on, which may be wider than the grid.
        runs: The cell and seed of each run of this shard, by id.
        status: Their state once `outdated` is set aside.
        outdated: The stored runs that are to be set aside and done again.
        offers: The runs that are to be taken from each folder that `reuse` names.
        waiting: The ids of the runs that are left to do, in their order.
        notes: What the user should be told of all this.
    """

    def __init__(
        self,
        folder: Path,
        cells: Sequence[CellSpec],
        own: Plan,
        execution: Execution,
        on_this_machine: bool = True,
    ) -> None:
        """`own` is the plan of these cells alone."""
        is_here = on_this_machine and not (execution.address or execution.shard)
        self._folder, self._conditions = folder, _conditions(cells, is_here)
        self.plan = plan = plan_after(folder, own)
        redone = RerunLog(folder, execution.part).ids
        kinds, sources = set(execution.rerun), reusing.named_folders(execution.reuse)
        self.runs = rounds(cells, own.seeds, execution.part)
        self.status = status = GridStatus.of(folder, self.runs, self._conditions)
        again = to_rerun(kinds, status, redone)
        self.outdated = again | status.damaged_ids
        reasons = status.why_stale(again & status.stale.keys())
        self.notes = [f"{reason}, so they are to be done again" for reason in reasons]
        if "all" in kinds and redone & status.planned:
            self.notes.append("going on with an earlier `rerun=all`")
        status.drop(again)
        wanted = status.planned - status.done
        if wanted and not kinds & {"stale", "all", "none"}:
            whole = status
            if plan.run_ids != status.planned:
                whole = GridStatus.of(folder, plan.run_ids, self._conditions)
            refuse_to_mix(whole, wanted)
        self.offers = {} if "all" in kinds else {each: self._take(each, wanted) for each in sources}
        wanted = wanted.difference(*self.offers.values())
        self.waiting = [run for run in self.runs if run in wanted]
        if status.done or status.failed:
            retried = len(wanted & status.failed.keys())
            tail = f", {retried} of them again" if retried else ""
            self.notes.append(f"{len(status.done)} done before, {len(wanted)} to run{tail}")

    @classmethod
    def of_grid(
        cls, config: Config, cells: Sequence[CellSpec], on_this_machine: bool = True
    ) -> "Agenda":
        own = plan_of(config.name, cells, config.seeds, config.report)
        return cls(config.folder, cells, own, config, on_this_machine)

    def hints(self) -> list[str]:
        """A line for each neighbouring folder from which `reuse` could take waiting runs."""
        counts = {}
        for folder in reusing.neighbours(self._folder) if self.waiting else ():
            with suppress(InputError, OSError):  # a later release, or another user, wrote it
                offer = GridStatus.of(folder, self.waiting, self._conditions)
                counts[folder] = len(reusing.usable(offer))
        best = sorted(filter(counts.get, counts), key=lambda folder: -counts[folder])
        return [
            f"{folder} already has {counts[folder]} of the {len(self.waiting)} runs to do; "
            f"add {shlex.quote(f'reuse={folder}')} to take them"
            for folder in best[:_MOST_NEIGHBOURS]
        ]

    def _take(self, source: Path, wanted: set[str]) -> set[str]:
        offer = GridStatus.of(source, wanted, self._conditions)
        taken = reusing.usable(offer)
        if wanted:
            self.notes.append(f"{source}: {len(taken)} of the runs are reused")
        self.notes += [f"{source}: not reused: {why}" for why in offer.why_stale(offer.stale)]
        return taken


def _conditions(cells: Sequence[CellSpec], is_here: bool) -> dict[str, Conditions]:
    """Those of a new run in each cell.

    The machine is known only where the whole grid runs on this one. If the nodes of a cluster turn
    out to be unlike, the report keeps their runs apart.
    """
    found = {cell.key: Conditions.of(cell.planned) for cell in cells}
    if not is_here:
        return found
    cpu, host = machine.cpu_model(), machine.host()
    allowance = calibration.stored(cpu) if any(cell.budget.itc for cell in cells) else None
    limit = allowance.seconds if allowance else None
    return {key: each._replace(cpu=cpu, host=host, itc_limit=limit) for key, each in found.items()}
