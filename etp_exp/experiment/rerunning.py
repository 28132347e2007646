"""Which stored runs `rerun` does again."""

import os
from collections.abc import Sequence
from pathlib import Path

from etp_exp.experiment.planning.status import GridStatus
from etp_exp.records import record_path


def to_rerun(kinds: Sequence[str], folder: Path, status: GridStatus) -> set[str]:
    """The ids of the planned runs whose records are of these kinds.

    A job that Slurm has requeued has already set its records aside, and must not start over.
    """
    found = set(status.stale) if "stale" in kinds else set()
    if os.environ.get("SLURM_RESTART_COUNT", "0") != "0":
        return found
    if "all" in kinds:
        return {run_id for run_id in status.planned if record_path(folder, run_id).exists()}
    return found | (status.starved if "starved" in kinds else set())
