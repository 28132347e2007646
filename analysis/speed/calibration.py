"""Compare the estimate of the ITC limit with the official program. Run it on an idle machine.

    python -m analysis.speed calibration PATH/benchmark_my_linux_machine --rounds 5

The two take turns, so that a machine whose speed drifts treats them alike.
"""

import argparse
import statistics
import time
from pathlib import Path

from etp_exp.experiment import calibration
from etp_exp.experiment.calibration import official
from etp_exp.experiment.machine import cpu_model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program", type=Path, help="the organisers' benchmark program")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    print(cpu_model())
    pairs = []
    for _ in range(arguments.rounds):
        began = time.perf_counter()
        limit = official.ask(arguments.program, timeout=120)
        took = time.perf_counter() - began
        estimate = calibration.estimate().seconds
        pairs.append((limit, estimate))
        print(
            f"official {limit:g} s (it ran for {took:.1f} s), estimate {estimate:g} s", flush=True
        )
    limit, estimate = map(statistics.mean, zip(*pairs, strict=True))
    errors = [estimate / limit - 1 for limit, estimate in pairs]
    print(f"means: official {limit:.0f} s, estimate {estimate:.0f} s, {estimate / limit - 1:+.1%}")
    print(f"single rounds: from {min(errors):+.1%} to {max(errors):+.1%}")


if __name__ == "__main__":
    main()
