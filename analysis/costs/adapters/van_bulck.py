"""Give the annealer of Van Bulck, Goossens and Schaerf a limit in seconds and a plain output.

    python van_bulck.py PROGRAM SPEEDS INSTANCE OUTPUT SECONDS SEED

It takes a number of evaluations, so we convert by its measured speed, less the time that it spends
before and after annealing. It writes only at its end, so an overrun is let pass, and shows in the
run's `seconds`. It starts from a timetable stored in its checkout, whose making is not counted.
"""

import json
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The values in the authors' README.
SEARCH = {
    "method": "SSA",
    "init_method": "OBSI",
    "feasibleOnly": 3,
    "hard_weight": 279,
    "kempeRoomMode": 0,
    "room_bias_move": 0.17,
    "room_bias_kick": 0.04,
    "swap_bias": 0.93,
    "kick_rate": 0.43,
    "kempe_rate": 0.03,
    "shake_rate": 0.09,
    "component_rate": 0.03,
    "beam_rate": 0.01,
    "beamdepth": 7,
    "beamwidth": 2,
}
COOLING = {
    "start_temperature": 749,
    "expected_min_temperature": 0.72,
    "cooling_rate": 0.97,
    "neighbors_accepted_ratio": 0.2,
}
TRIAL_EVALUATIONS = 3_000_000


def anneal(program: Path, instance: Path, evaluations: int, seed: int) -> tuple[list[str], str]:
    """The lines of its timetable, and what it printed."""
    with tempfile.TemporaryDirectory() as folder:
        # It finds the stored starts by the file's name, which is `set1.exam` there.
        copy = shutil.copy(instance, Path(folder, instance.name.removeprefix("exam_comp_")))
        output = Path(folder, "timetable")
        own = {"instance": copy, "output_file": output, "seed": seed}
        command = [str(program)]
        for box, values in ("main", SEARCH | own), ("SSA", COOLING):
            for key, value in values.items():
                command += [f"--{box}::{key}", str(value)]
        command += ["--main::max_evaluations", str(evaluations)]
        printed = subprocess.check_output(command, cwd=program.parent, text=True)
        lines = output.read_text().splitlines()
    return [line for line in lines if not line.startswith(("Cost:", "Time:"))], printed


def measure_speed(program: Path, instance: Path, speeds: Path) -> None:
    file = speeds / f"{instance.stem}.json"
    if not file.exists():
        start = time.monotonic()
        _, printed = anneal(program, instance, TRIAL_EVALUATIONS, seed=0)
        whole = time.monotonic() - start
        if not (times := re.findall(r"^Time: ([\d.]+)s", printed, re.MULTILINE)):
            sys.exit(f"{program} found no feasible timetable for {instance}, so it has no speed")
        annealing = float(times[0])
        speed = {"per_second": TRIAL_EVALUATIONS / annealing, "other_seconds": whole - annealing}
        file.write_text(json.dumps(speed))


def main(program: str, speeds: str, instance: str, output: str, seconds: str, seed: str) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    speed = json.loads(Path(speeds, f"{Path(instance).stem}.json").read_text())
    if (left := float(seconds) - speed["other_seconds"]) < 1:
        sys.exit(f"it spends {speed['other_seconds']:.0f} s outside its annealing: give it longer")
    lines, printed = anneal(
        Path(program), Path(instance), int(left * speed["per_second"]), int(seed)
    )
    print(printed)
    Path(output).write_text("\n".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
