"""A process that tidies up after a Ray node of ours, even if the node's owner was killed.

Ray's main processes die with their owner, but the agents that they have started would linger
for a minute, and its temporary folder for ever.
"""

import select
import shutil
import sys
import time
from contextlib import suppress

import psutil

from etp_exp.processes import kill_all


def main(owner: psutil.Process, folder: str) -> None:
    """Note the node's processes, ever more rarely, until standard input closes. Then end them."""
    known: set[psutil.Process] = set()
    began = time.monotonic()
    while not select.select([sys.stdin], [], [], 0.2 + (time.monotonic() - began) / 20)[0]:
        with suppress(psutil.Error):
            for child in owner.children():
                if any(f"{folder}/" in word for word in child.cmdline()):
                    known.update([child, *child.children()])
    kill_all(known)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(psutil.Process(int(sys.argv[1])), sys.argv[2])
