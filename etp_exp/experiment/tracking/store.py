"""The runs of one MLflow experiment, read and written through MLflow's client."""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.experiment.tracking import cells
from etp_exp.experiment.tracking.client import search
from etp_exp.experiment.tracking.entries import EXECUTION, ID, Entry, execution_at

Tags = Mapping[str, str | None]  # None removes a tag


class LoggedRun(NamedTuple):
    """A run of etp-exp's that is in the store."""

    key: str  # MLflow's own id for it
    start: int
    complete: bool  # False if its logging was cut short
    tags: dict[str, str]
    lacks_artifacts: bool = False

    @property
    def execution(self) -> str:
        return execution_at(self.tags[ID], self.start) if ID in self.tags else self.tags[EXECUTION]


class Store:
    def __init__(self, client: Any, experiment_id: str) -> None:
        self.client, self.experiment_id = client, experiment_id

    def runs(self, ids: Sequence[str] | None = None) -> list[LoggedRun]:
        """Those with these run ids, or else all, parent runs included."""
        queries = [""] if ids is None else [f"tags.`{ID}` = '{run_id}'" for run_id in ids]
        return [
            LoggedRun(
                run.info.run_id, run.info.start_time, run.info.status != "RUNNING", run.data.tags
            )
            for query in queries
            for run in search(self.client, self.experiment_id, query)
            if EXECUTION in run.data.tags
        ]

    def setups(self) -> cells.Setups:
        """The cells of which it has a run."""
        return {
            run.data.tags[ID].rpartition("-")[0]: cells.of_parameters(run.data.params)
            for run in search(self.client, self.experiment_id)
            if ID in run.data.tags and run.data.params
        }

    def add(self, entries: Iterable[Entry]) -> list[str]:
        """Returns their keys. A run has the status RUNNING until all of it is there."""
        from mlflow.entities import Metric, Param

        keys = []
        for entry in entries:
            run = self.client.create_run(self.experiment_id, entry.start, entry.tags, entry.name)
            key = run.info.run_id
            keys.append(key)
            points = entry.metrics.items()
            metrics = [Metric(name, v, entry.start + step, step) for (name, step), v in points]
            self.client.log_batch(key, metrics, [Param(*item) for item in entry.parameters.items()])
            self.add_artifacts(key, entry.artifacts)
            self.client.set_terminated(key, entry.status, entry.end)
        return keys

    def add_artifacts(self, key: str, files: Mapping[str, bytes]) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            write_files(Path(scratch), files)
            self.client.log_artifacts(key, scratch)

    def set_tags(self, changes: Mapping[str, Tags]) -> None:
        """`changes` gives the tags by the run's key."""
        from mlflow.entities import RunTag

        for key, tags in changes.items():
            given = [RunTag(tag, value) for tag, value in tags.items() if value is not None]
            self.client.log_batch(key, tags=given)
            for tag in (tag for tag, value in tags.items() if value is None):
                self.client.delete_tag(key, tag)

    def delete(self, key: str) -> None:
        """MLflow keeps it among the deleted runs, from where a user can restore it."""
        self.client.delete_run(key)


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
