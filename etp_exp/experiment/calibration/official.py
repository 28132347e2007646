"""Drive the benchmark program that the ITC organisers hand out."""

import os
import re
import select
import time
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, STDOUT

from etp_exp.errors import InputError
from etp_exp.processes import Child

_VERDICT = re.compile(r"allowed to run your algorithm for\s+(\d+(?:\.\d+)?)\s+seconds")


def ask(program: Path, timeout: float) -> float:
    """Run it once, in its own folder, and return the seconds that it allows."""
    path = program.absolute()
    try:
        child = Child([str(path)], cwd=path.parent, stdin=PIPE, stdout=PIPE, stderr=STDOUT)
    except OSError as error:
        raise InputError(f"{program}: cannot be run: {error.strerror}") from None
    with child:
        output, ended = _converse(child, time.monotonic() + timeout)
    verdict = _VERDICT.search(output)
    if verdict:
        return float(verdict[1])
    said = " ".join(output.split())[-300:] or "nothing"
    if not ended:
        raise InputError(f"{program}: no answer within {timeout:g} s; it said: {said}")
    raise InputError(
        f"{program}: it gave no time limit (its input file, benchmarkinput.ttp, must lie beside "
        f"it); it said: {said}"
    )


def _converse(process: Child, deadline: float) -> tuple[str, bool]:
    """Both answers go ahead of their prompts, which a C program does not flush into a pipe."""
    assert process.stdin and process.stdout
    with suppress(BrokenPipeError):
        os.write(process.stdin.fileno(), b"y\n\n\n")
    process.stdin.close()
    output = ""
    while not _VERDICT.search(output):
        left = deadline - time.monotonic()
        if left <= 0 or not select.select([process.stdout], [], [], left)[0]:
            return output, False
        chunk = os.read(process.stdout.fileno(), 4096)
        if not chunk:
            break
        output = output[-4096:] + chunk.decode(errors="replace")
    return output, True
