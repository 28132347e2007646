"""Evaluations per second of this checkout and another, which take turns on the same runs.

git worktree add ../released COMMIT
ETP_DATA=... python -m analysis.speed side_by_side ../released
"""

import json
import os
import statistics
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

ROUNDS = 7
CASES = [
    ("auto", "socha/medium01.tim", 3_000_000),
    ("e2sa", "socha/medium01.tim", 3_000_000),
    ("tssp_sar", "socha/medium01.tim", 3_000_000),
    ("auto", "itc2007_exam/exam_comp_set1.exam", 2_000_000),
    ("megd", "itc2007_exam/exam_comp_set1.exam", 3_000_000),
    ("auto", "itc2007_cb/comp07.ctt", 10_000_000),
]
SOLVER = """
import json, sys, etp_exp
for line in sys.stdin:
    algorithm, path, iterations = json.loads(line)
    result = etp_exp.solve(etp_exp.read(path), algorithm, iterations=iterations)
    places = result.timetable.period.tolist() + result.timetable.room.tolist()
    print(json.dumps([result.evaluations / result.cpu_seconds / 1e6, places]), flush=True)
"""


def start(checkout):
    return subprocess.Popen(
        [sys.executable, "-P", "-c", SOLVER],
        env=os.environ | {"PYTHONPATH": str(Path(checkout).resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def ask(solver, *request):
    print(json.dumps(request), file=solver.stdin, flush=True)
    return json.loads(solver.stdout.readline())


if __name__ == "__main__":
    with ExitStack() as stack:
        both = [stack.enter_context(start(c)) for c in (sys.argv[1], Path(__file__).parents[2])]
        for algorithm, file, iterations in CASES:
            request = algorithm, str(Path(os.environ["ETP_DATA"], file)), iterations
            rounds = [[ask(solver, *request) for solver in both] for _ in range(1 + ROUNDS)][1:]
            rate = statistics.median(ours[0] for _, ours in rounds)
            ratio = statistics.median(ours[0] / other[0] for other, ours in rounds)
            same = all(ours[1] == other[1] for other, ours in rounds)
            print(
                f"{algorithm} on {file}: {rate:.2f} M/s, {ratio:.1%} of the other's;",
                "the same timetable" if same else "ANOTHER timetable",
                flush=True,
            )
