"""The message and the exit status for each way in which an experiment can end early."""

import os
import signal
import sys

from etp_exp.experiment.session import Terminated

_RESUME = "Finished runs are kept, and the same command does the rest."


def interrupted(stop: KeyboardInterrupt) -> int:
    print(f"\nStopped. {_RESUME}", file=sys.stderr)
    return 128 + (signal.SIGTERM if isinstance(stop, Terminated) else signal.SIGINT)


def halted(cause: object) -> int:
    print(f"error: {cause}\n{_RESUME}", file=sys.stderr)
    return 1


def out_of_time() -> int:
    print(f"The wall time is nearly over. {_RESUME}")
    return os.EX_TEMPFAIL
