"""Which runs in a store a folder may replace: those that it has logged or held itself."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


class Ledger:
    """A list of executions in the folder, which moves and is copied with it.

    An execution is entered before it is logged, so no crash leaves a run that nobody answers for.
    Hold the folder's MLflow lock while using it.
    """

    def __init__(self, folder: Path) -> None:
        self.file = folder / ".mlflow-ledger"
        self._executions: set[str] = set()
        self._bytes_read = 0

    def read(self) -> set[str]:
        """All the executions, with those that other shards have entered meanwhile."""
        with suppress(FileNotFoundError), self.file.open("rb") as stream:
            stream.seek(self._bytes_read)
            self._executions.update(stream.read().decode(errors="replace").split())
            self._bytes_read = stream.tell()
        return self._executions

    def add(self, executions: Iterable[str]) -> None:
        new = set(executions) - self.read()
        if new:
            # The line end comes first, as a full disk cuts lines.
            with self.file.open("a") as stream:
                stream.write("".join(f"\n{execution}" for execution in sorted(new)))
