"""Columns, sheets and files that we do not read. Any may hold a rule, so each is an error."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from etp_exp.errors import InputError

_HOW_TO_MARK = "To have a column, a sheet or a file of your own skipped, start its name with #."


class UnreadError(InputError):
    """Names all that was not read, each on a line of its own."""

    def __init__(self, faults: Sequence[str]) -> None:
        super().__init__(faults)
        self.faults = list(faults)

    def __str__(self) -> str:
        return "\n  ".join([*self.faults, _HOW_TO_MARK])


@contextmanager
def gathering(faults: list[str]) -> Iterator[None]:
    """Add what the block did not read to `faults`, so that one message can name it all.

    Another error joins them too, unless there are none yet.
    """
    try:
        yield
    except UnreadError as error:
        faults += error.faults
    except InputError as error:
        if not faults:
            raise
        faults.append(str(error))
