"""One driver to a folder, or to each of its shards."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.locks import Lock


def folder_lock(folder: Path, purpose: str) -> Lock:
    return Lock(folder / ".locks" / purpose)


def parts_with_locks(folder: Path) -> list[tuple[int, int]]:
    """The shards on which a driver may be at work, each as its number and the number of shards."""
    names = (re.match(r"driver-(\d+)-of-(\d+)", file.name) for file in folder.glob(".locks/*"))
    return sorted({(int(name[1]), int(name[2])) for name in names if name})


def is_driven(folder: Path, part: tuple[int, int]) -> bool:
    return folder_lock(folder, "driver-{}-of-{}".format(*part)).is_held()


def has_driver(folder: Path) -> bool:
    """Whether a driver is at work in the folder, on any shard."""
    return any(is_driven(folder, part) for part in parts_with_locks(folder))


@contextmanager
def driver_lock(folder: Path, part: tuple[int, int], say: Callable[[str], None]) -> Iterator[None]:
    """Create the folder, and wait for any other driver of the same runs to end."""
    waiting = f"another driver is working in {folder}; waiting for it to end (Ctrl-C to give up)"
    lock = Lock(folder / ".locks" / "driver-{}-of-{}".format(*part), waiting, say)
    with ExitStack() as stack:
        try:
            stack.enter_context(lock)
        except OSError as error:
            raise InputError(f"output={folder}: cannot write there: {error.strerror}") from None
        yield
