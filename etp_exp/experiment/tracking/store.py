"""The runs of one MLflow experiment, read and written through MLflow's client."""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.experiment.tracking.client import search
from etp_exp.experiment.tracking.entries import EXECUTION, ID, Entry


class LoggedRun(NamedTuple):
    """A run of etp-exp's that is in the store."""

    key: str  # MLflow's own id for it
    complete: bool  # False if its logging was cut short
    tags: dict[str, str]
    lacks_artifacts: bool = False

    @property
    def execution(self) -> str:
        return self.tags[EXECUTION]


class Store:
    def __init__(self, client: Any, experiment_id: str) -> None:
        self.client, self.experiment_id = client, experiment_id

    def runs(self, ids: Sequence[str] | None = None) -> list[LoggedRun]:
        """Those with these run ids, or else all, parent runs included."""
        queries = [""] if ids is None else [f"tags.`{ID}` = '{run_id}'" for run_id in ids]
        return [
            LoggedRun(run.info.run_id, run.info.status != "RUNNING", run.data.tags)
            for query in queries
            for run in search(self.client, self.experiment_id, query)
            if EXECUTION in run.data.tags
        ]

    def add(self, entries: Iterable[Entry]) -> list[str]:
        """Returns their keys. A run has the status RUNNING until all of it is there."""
        from mlflow.entities import Metric, Param

        keys = []
        for entry in entries:
            run = self.client.create_run(self.experiment_id, entry.start, entry.tags, entry.name)
            keys.append(key := run.info.run_id)
            points = entry.metrics.items()
            metrics = [Metric(name, v, entry.start + step, step) for (name, step), v in points]
            self.client.log_batch(key, metrics, [Param(*item) for item in entry.parameters.items()])
            self.add_artifacts(key, entry.artifacts)
            self.client.set_terminated(key, entry.status, entry.end)
        return keys

    def add_artifacts(self, key: str, files: Mapping[str, str]) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            write_files(Path(scratch), files)
            self.client.log_artifacts(key, scratch)

    def set_tag(self, keys: Iterable[str], tag: str, value: str | None) -> None:
        """None removes it."""
        for key in keys:
            if value is None:
                self.client.delete_tag(key, tag)
            else:
                self.client.set_tag(key, tag, value)

    def delete(self, key: str) -> None:
        """MLflow keeps it among the deleted runs, from where a user can restore it."""
        self.client.delete_run(key)


def write_files(folder: Path, files: Mapping[str, str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_bytes(text.encode(errors="replace"))
