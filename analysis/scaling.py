"""`auto` on generated instances the size of the largest benchmarks, and ten times that.

python analysis/scaling.py
"""

import tempfile
from pathlib import Path

from solve_costs import solve

import etp_exp
from etp_exp.datasets.generators import generate

SECONDS = 20
LARGEST = {  # after Lewis's big instances, and pur-s-93 with rooms
    "tim": {"events": 1075, "students": 1200, "rooms": 30},
    "exam": {"events": 2419, "students": 30_000, "rooms": 15},
}


def measure(kind: str, times: int, folder: Path) -> str:
    sizes = {name: times * size for name, size in LARGEST[kind].items()}
    periods = {"periods": 42} if kind == "exam" else {}
    path = generate(kind, folder / f"{kind}{times}", **sizes, **periods)[0]
    solve(path, folder, "--seconds", "3")  # so that the compiler's memory is not counted
    answer = solve(path, folder, "--seconds", str(SECONDS))
    pairs = etp_exp.read(path).graph.conflicts.nnz // 2
    return (
        f"{kind} {sizes}, {pairs:,} conflicts: feasible after {answer['seconds_to_feasible']} s, "
        f"cost {answer['cost']}, {1e9 * answer['seconds'] / answer['evaluations']:.0f} ns per "
        f"evaluation, {answer['megabytes']:.0f} MB, ended at {answer['seconds']:.2f} s"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for kind in LARGEST:
            for times in (1, 10):
                print(measure(kind, times, Path(scratch)), flush=True)
