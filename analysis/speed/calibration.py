"""The official ITC limit, beside the time of one pass of the workload that estimates it.

    python -m analysis.speed calibration PATH/benchmark_my_linux_machine

The two take turns, so that a machine whose speed drifts treats them alike. Their quotient is this
processor's factor, for `_FACTORS` in etp_exp/experiment/calibration. Other processors' rows stay.
"""

import argparse
import statistics
from pathlib import Path

from analysis import kept
from analysis.speed import page
from etp_exp.experiment.calibration import official
from etp_exp.experiment.calibration.workload import time_passes
from etp_exp.experiment.machine import cpu_model

ROUNDS, PASSES = 3, 9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program", type=Path, help="the organisers' benchmark program")
    program = parser.parse_args().program
    pairs = [
        (official.ask(program, timeout=120), statistics.median(time_passes(PASSES)))
        for _ in range(ROUNDS)
    ]
    limit, one_pass = map(statistics.mean, zip(*pairs, strict=True))
    earlier = kept.read(kept.FOLDER)["speed_calibration"].to_dict("records")
    others = [row for row in earlier if row["cpu"] != cpu_model()]
    page.publish("calibration", [*others, {"official": limit, "one_pass": one_pass}])


if __name__ == "__main__":
    main()
