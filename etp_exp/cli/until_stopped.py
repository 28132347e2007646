"""`solve --until-stopped`: what it cannot be combined with, and the file that has its best."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from etp_exp.adapters import AnyProblem
from etp_exp.algorithms.executable import Executable
from etp_exp.errors import InputError
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.rounds import Incumbent


def refuse_contradictions(arguments: Namespace, algorithm: Algorithm) -> None:
    stages, out = algorithm.stages.values(), arguments.out
    reasons = {
        "--fewest-rooms, which takes half of a budget": arguments.fewest_rooms,
        "--move-weight, as each round has a start of its own": arguments.move_weight is not None,
        f"{algorithm.name}, whose goal is not the cost": any(s._has_own_goal for s in stages),
        f"{algorithm.name}, as a program cannot go on from a timetable": any(
            isinstance(stage, Executable) for stage in stages
        ),
        f"--out {out}, which is not a file": out and out.exists() and not out.is_file(),
    }
    for reason in filter(reasons.get, reasons):
        raise InputError(f"--until-stopped does not go with {reason}")


def kept_in(out: Path, problem: AnyProblem, start: Any, save: Callable[[Any], object]) -> Incumbent:
    """The better of `start` and what is in `out` already."""
    incumbent = Incumbent(problem, save)
    if out.exists() and out.stat().st_size:
        try:
            incumbent.consider(incumbent.adapter.read_solution(out), saved=True)
        except InputError as error:
            hint = "--until-stopped goes on from the timetable in --out, so name another file"
            raise InputError(f"{error}\n{hint}") from None
    if start is not None:
        incumbent.consider(start)
    print(f"keeping the best timetable in {out}; stop with Ctrl-C", file=sys.stderr)
    return incumbent
