"""Which stored runs a command does again, and when it must ask first."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.experiment.planning.status import GridStatus


class RerunLog:
    """The runs that an unfinished `rerun=all` has set aside, so that it does not start over."""

    def __init__(self, folder: Path, part: tuple[int, int]) -> None:
        self._file = folder / ".rerun-{}-of-{}".format(*part)
        self.ids: set[str] = set()
        with suppress(FileNotFoundError, NotADirectoryError):
            self.ids = set(self._file.read_text(errors="replace").split())

    def add(self, ids: Collection[str]) -> None:
        """Call it once their old records are gone, and before any has a new one."""
        self._write(self.ids.union(ids))

    def finish(self, ids: Collection[str]) -> None:
        """A command has done these runs and ended, so the next `rerun=all` does them again."""
        self._write(self.ids.difference(ids))

    def _write(self, ids: set[str]) -> None:
        if ids == self.ids:
            return
        self.ids = ids
        if ids:
            write_atomically(self._file, "\n".join(sorted(ids)))
        else:
            self._file.unlink(missing_ok=True)


def to_rerun(kinds: Collection[str], status: GridStatus, redone: set[str]) -> set[str]:
    """The done runs to do again under these values of `rerun`.

    Those of code that the user has edited are done again unasked, as a build tool would. A run from
    another processor is stale only if its sample is to grow here. `redone` are exempt from `all`.
    """
    if "none" in kinds and {"stale", "all"} & set(kinds):
        raise InputError("rerun=none cannot be combined with stale or all")
    found = set()
    if "none" not in kinds:
        found |= {run for run, why in status.stale.items() if why.kind == "edit"}
    if "starved" in kinds:
        found |= status.starved
    if "all" in kinds:
        found |= status.done - redone
    if "stale" in kinds or "all" in kinds:
        found |= {run for run, why in status.stale.items() if why.kind != "processor"}
        growing = set(map(_cell_of, status.planned - (status.done - found)))
        found |= {run for run in status.stale if _cell_of(run) in growing}
    return found


def refuse_to_mix(status: GridStatus, new: Collection[str]) -> None:
    """Raise `InputError` if one of the `new` runs would join a sample of unlike runs.

    The user must choose, because doing a study's baselines again may take a week.
    """
    growing = set(map(_cell_of, new))
    stale = (run for run, why in status.stale.items() if why.kind != "edit" and run not in new)
    unlike = [run for run in stale if _cell_of(run) in growing]
    if unlike:
        reasons = "".join(f"\n  {why}" for why in status.why_stale(unlike))
        raise InputError(
            f"this grid would add runs to samples with which they cannot be pooled:{reasons}\n"
            "Add rerun=stale to do the old runs again, or rerun=none to keep them as a column of "
            "their own."
        )


def _cell_of(run_id: str) -> str:
    return run_id.rpartition("-")[0]
