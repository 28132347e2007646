"""Set the ITC time limit of a CPU model."""

import argparse
import math
import statistics
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment import calibration, machine
from etp_exp.experiment.calibration import Allowance, official


def add_arguments(parser: argparse.ArgumentParser) -> None:
    how = parser.add_mutually_exclusive_group()
    how.add_argument("--program", type=Path, help="the organisers' benchmark program, to be run")
    how.add_argument("--seconds", type=float, help="a limit that was measured elsewhere")
    how.add_argument("--show", action="store_true", help="only list the stored limits")
    parser.add_argument("--cpu", help="with --seconds: another CPU model, as records name it")
    parser.add_argument("--repeats", type=int, default=3, help="runs of the program (default: 3)")
    parser.add_argument(
        "--timeout", type=float, default=120, help="seconds to wait for each (default: 120)"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.cpu and arguments.seconds is None:
        raise InputError("--cpu needs --seconds: only this machine can be measured here")
    cpu = arguments.cpu or machine.cpu_model()
    known = calibration.every_stored()
    if arguments.show:
        for model, allowance in ({cpu: "no ITC limit yet"} | known).items():
            print(f"{model}{', this machine' if model == cpu else ''}: {allowance}")
        return 0
    found = _find(arguments)
    print(f"{cpu}: {found}")
    if found.source == "estimated":
        print(f"{calibration.accuracy(cpu)} For a publication, use --program.")
    if found.source == "estimated" and cpu in known and known[cpu].source != "estimated":
        print(f"An estimate does not replace what is stored, so {known[cpu]}.")
        return 0
    try:
        calibration.store(cpu, found)
    except OSError as error:
        raise InputError(f"{calibration.store_file()}: cannot write: {error.strerror}") from None
    print(f"Stored in {calibration.store_file()}")
    return 0


def _find(arguments: argparse.Namespace) -> Allowance:
    if arguments.seconds is not None:
        return Allowance(arguments.seconds, "given")
    if arguments.program is None:
        print("Timing the built-in workload. Keep the machine idle.", flush=True)
        return calibration.estimate()
    if arguments.repeats < 1 or not 0 < arguments.timeout < math.inf:
        raise InputError("--repeats and --timeout must be positive")
    answers = []
    for number in range(1, arguments.repeats + 1):
        answers.append(official.ask(arguments.program, arguments.timeout))
        print(f"run {number} of {arguments.repeats}: {answers[-1]:g} s", flush=True)
    return Allowance(statistics.median(answers), "official")
