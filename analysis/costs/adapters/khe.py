"""Give Kingston's KHE a limit in seconds and an output file.

    python khe.py PROGRAM INSTANCE OUTPUT SECONDS

KHE's command takes neither a limit nor a seed. It makes a given number of different timetables, and
writes the best. So we ask for one, and then for as many as should fit in the time that is left. If
even the first is not ready at the limit, there is no output, and the run fails.
"""

import subprocess
import sys
import time
from pathlib import Path

CAUTION = 0.8  # some of its timetables take longer than the first


def solve(program: str, instance: str, output: Path, timetables: int, seconds: float) -> None:
    command = [program, "-p", "1", str(timetables), "1", instance]
    done = subprocess.run(command, capture_output=True, check=True, timeout=seconds)
    output.write_bytes(done.stdout)


def main(program: str, instance: str, output: str, seconds: str) -> None:
    started, limit = time.monotonic(), float(seconds)
    try:
        solve(program, instance, Path(output), 1, limit)
        for_one = time.monotonic() - started
        timetables = int(CAUTION * (limit - for_one) / for_one)
        if timetables > 1:
            solve(program, instance, Path(output), timetables, limit - for_one)
    except subprocess.TimeoutExpired:
        print("KHE was stopped at the limit", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
