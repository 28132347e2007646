"""Show how far a long loop has come, once the user has begun to wait for it."""

import time
from collections.abc import Collection, Iterator
from typing import TypeVar

T = TypeVar("T")

_PATIENCE_SECONDS = 1.5
_SECONDS_PER_LINE = 10.0  # in a log file, where a bar cannot be redrawn


def with_progress(items: Collection[T], doing: str) -> Iterator[T]:
    """Yield the items. If that takes long, standard error shows what is being done, and how much.

    A terminal gets a bar, which goes away at the end. Anything else gets a line now and then.
    """
    pending, done, due = iter(items), 0, time.monotonic() + _PATIENCE_SECONDS
    for item in pending:
        yield item
        done += 1
        if time.monotonic() > due:
            break
    if done == len(items):
        return
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True, force_jupyter=False)
    if console.is_terminal:
        yield from track(pending, doing, len(items), done, console=console, transient=True)
        return
    for count, item in enumerate(pending, done):
        if time.monotonic() > due:
            console.out(f"{doing}: {count:,} of {len(items):,}", highlight=False)
            due = time.monotonic() + _SECONDS_PER_LINE
        yield item
