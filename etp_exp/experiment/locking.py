"""One driver to a folder, or to each of its shards."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from etp_exp.errors import InputError


def folder_lock(folder: Path, purpose: str) -> FileLock:
    """The system releases it when its holder dies, however that happens."""
    return FileLock(folder / ".locks" / purpose)


@contextmanager
def driver_lock(folder: Path, part: tuple[int, int], say: Callable[[str], None]) -> Iterator[None]:
    """Create the folder, and wait for any other driver of the same runs to end."""
    lock = folder_lock(folder, "driver-{}-of-{}".format(*part))
    try:
        Path(lock.lock_file).parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        say(f"another driver is working in {folder}; waiting for it to end (Ctrl-C to give up)")
        lock.acquire(poll_interval=0.5)
    except OSError as error:
        raise InputError(f"output={folder}: cannot write there: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()
