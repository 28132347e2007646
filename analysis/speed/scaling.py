"""`auto` on generated instances the size of the largest benchmarks, and ten times that.

python -m analysis.speed scaling [tim] [carter] [exam]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from analysis.speed.solve_costs import solve

SECONDS = 15
LARGEST = {  # after Lewis's big instances, and pur-s-93 without and with rooms
    "tim": {"events": 1075, "students": 1200, "rooms": 30},
    "carter": {"events": 2419, "students": 30_000},
    "exam": {"events": 2419, "students": 30_000, "rooms": 15},
}


def command(*words: object) -> str:
    """In a process of its own, as a child's peak memory is never less than its parent's."""
    words = (sys.executable, "-m", "etp_exp", *words)
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


def measure(kind: str, times: int, folder: Path) -> str:
    sizes = {name: times * size for name, size in LARGEST[kind].items()}
    options = [f"--{name}={size}" for name, size in sizes.items()]
    path = folder / f"{kind}{times}.{kind.replace('carter', 'stu')}"
    command("generate", path, *options, *["--periods=42"] * (kind != "tim"))
    density = json.loads(command("describe", path, "--json"))[str(path)]["conflict_density"]
    if times == 1:
        solve(path, folder, "--seconds", "3")  # so that the compiler's memory is not counted
    answer = solve(path, folder, "--seconds", str(SECONDS))
    return (
        f"{kind} {sizes}, {density * (sizes['events'] - 1):.0f} conflicts per event: "
        f"feasible after {answer['seconds_to_feasible']} s, cost {answer['cost']}, "
        f"{1e9 * answer['seconds'] / answer['evaluations']:.0f} ns per evaluation, "
        f"{1e9 * answer['seconds'] / answer['iterations']:.0f} ns per trial, "
        f"{answer['megabytes']:.0f} MB, ended at {answer['seconds']:.2f} s"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for kind in sys.argv[1:] or LARGEST:
            for times in (1, 10):
                print(measure(kind, times, Path(scratch)), flush=True)
