"""Share the slow steps of a report among the machine's cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from typing import Any, TypeVar

from etp_exp.waiting import with_progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_WORKERS = 4
_AHEAD = 2  # items for each worker; more results would only wait, and fill the memory

_inherited: list[Any] = []  # in a worker: the function, and the items


def forked_map(
    function: Callable[[Item], Result], items: Sequence[Item], doing: str
) -> Iterator[Result]:
    """As `map`, but in copies of this process, and with its progress shown as what it is `doing`.

    The copies need no data sent to them, so only the results are pickled. A process with other
    threads, as in a notebook or beside Ray, cannot be copied safely, and does the work itself.
    """
    workers = min(len(items), _spare_cores(), _MOST_WORKERS)
    if workers < 2:
        yield from map(function, with_progress(items, doing))
        return
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(workers, context, _inherit, (function, items))
    submitted = (pool.submit(_work, at) for at in range(len(items)))
    gc.freeze()  # a collection in a worker would copy every page that it shares with this process
    try:
        waiting = deque(islice(submitted, _AHEAD * workers))
        for _ in with_progress(items, doing):
            waiting.extend(islice(submitted, 1))
            yield waiting.popleft().result()
    finally:
        gc.unfreeze()
        pool.shutdown(cancel_futures=True)


def _spare_cores() -> int:
    alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" and alone else 0


def _inherit(*work: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the pool
    _inherited[:] = work


def _work(at: int) -> Any:
    function, items = _inherited
    return function(items[at])
