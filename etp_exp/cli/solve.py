"""`solve`: a timetable for one instance, without Ray or MLflow."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.cli.configs import add_config_dir
from etp_exp.cli.instance import INSTANCE_HELP, add_instance_options, read_instance
from etp_exp.cli.moves import moves_json, print_moves, read_start
from etp_exp.cli.out_file import out_file, write_out
from etp_exp.cli.verdict import print_verdict, verdict_json
from etp_exp.config.folders import config_folders
from etp_exp.errors import InputError
from etp_exp.log import warn
from etp_exp.problem import Problem
from etp_exp.problem.diagnosis import blockers, impossibilities

if TYPE_CHECKING:
    from etp_exp.solver.algorithm import Algorithm
    from etp_exp.solver.result import Result
    from etp_exp.solver.run import Watcher


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("instance", type=Path, help=INSTANCE_HELP)
    add("settings", nargs="*", metavar="set.STAGE.PARAMETER=VALUE", help="change a parameter")
    add("--out", type=Path, metavar="FILE", help="where the timetable goes (default: a new file)")
    add("--algorithm", default="auto", metavar="NAME", help="a name or a YAML file (default: auto)")
    budget = parser.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=float, metavar="S", help="the time limit (default: 10)")
    budget.add_argument("--iterations", type=int, metavar="N", help="count work instead of time")
    budget.add_argument(
        "--until-stopped", action="store_true", help="improve --out until Ctrl-C, with no limit"
    )
    add("--seed", type=int, default=1, metavar="K", help="(default: 1)")
    add("--workers", type=int, default=1, metavar="N", help="cores, each with a seed (default: 1)")
    add("--start", type=Path, metavar="FILE", help="a timetable to start from")
    add("--move-weight", type=int, metavar="W", help="mend the start: each move costs this much")
    add("--fewest-rooms", action="store_true", help="spend half the budget on closing rooms first")
    add("--json", action="store_true", help="print one JSON object")
    add_instance_options(parser)
    add_config_dir(parser)


def run(arguments: Namespace) -> int:
    from etp_exp.cli.watching import watching

    if arguments.type:
        config_folders(arguments.config_dir)  # the type's module may lie beside one
    problem = read_instance(arguments, arguments.instance)
    adapter, mending = adapted(problem), arguments.move_weight is not None
    if mending:
        adapter.stemmed("--move-weight")
    if arguments.fewest_rooms:
        adapter.stemmed("--fewest-rooms")
    start = read_start(adapter, arguments.start, mending) if arguments.start else None
    algorithm = _algorithm(arguments)
    impossible = impossibilities(problem) if isinstance(problem, Problem) else []
    for reason in impossible:
        print(f"no feasible timetable exists: {reason}", file=sys.stderr)
    if arguments.workers > 1:
        _warn_if_crowded(arguments.workers)
    with (
        out_file(arguments.out, adapter, algorithm.name) as out,
        watching(adapter.name, arguments.until_stopped) as watcher,
    ):
        result = _solve(problem, algorithm, start, arguments, out, watcher)
        written = write_out(adapter, result.timetable, out)
    blocked = []
    if isinstance(problem, Problem) and result.unplaced:
        blocked = blockers(problem, result.timetable)
    if arguments.json:
        facts = verdict_json(problem, result.verdict) | _search_statistics(result)
        facts |= {"impossible": impossible, "blocked": blocked, "out": str(out)}
        if isinstance(problem, Problem) and start is not None:
            facts |= moves_json(problem, start, result.timetable)
        print(json.dumps(facts))
    else:
        _print(problem, start, result, blocked, written)
    return 0 if result.feasible else 1


def _algorithm(arguments: Namespace) -> "Algorithm":
    from etp_exp.config.composing import override_value, split_override
    from etp_exp.config.folders import config_folders
    from etp_exp.solver.algorithm import available
    from etp_exp.solver.choosing import choose

    if arguments.algorithm.endswith((".yaml", ".yml")):  # it may name a module of the user's
        folder = Path(arguments.algorithm).resolve().parent
        sys.path += [str(place) for place in (Path.cwd(), folder, *folder.parents[:2])]
    name, settings = Path(arguments.algorithm).name.removesuffix(".yaml").removesuffix(".yml"), {}
    for key, value in map(split_override, arguments.settings):
        setting = re.fullmatch(rf"set\.(?:{re.escape(name)}\.)?([^.]+(\.[^.]+){{1,2}})", key)
        parts = setting[1].split(".") if setting else []
        is_long = len(parts) == 3  # a setting in a group, unless it starts with another algorithm
        if not setting or (is_long and parts[0] in available(config_folders(arguments.config_dir))):
            form = f"set.STAGE.PARAMETER=VALUE, for the --algorithm {name}"
            raise InputError(f"{key}: solve takes only {form}; all else is in its --help")
        settings[setting[1]] = override_value(key, value)
    return choose(arguments.algorithm, settings, arguments.config_dir)


def _warn_if_crowded(workers: int) -> None:
    from etp_exp.experiment.machine import physical_cores

    cores = physical_cores()
    if workers > cores:
        warn(
            f"{workers} workers outnumber the physical cores ({cores}), so they will get less "
            "than a core each",
            once=False,
        )


def _solve(
    problem: AnyProblem,
    algorithm: "Algorithm",
    start: Any,
    arguments: Namespace,
    out: Path,
    watcher: "Watcher",
) -> "Result":
    from etp_exp.solver.solving import solve

    names = ("seconds", "iterations", "seed", "workers", "fewest_rooms", "move_weight")
    options = {name: getattr(arguments, name) for name in names}
    run = partial(solve, problem, algorithm, start=start, watcher=watcher, **options)
    if not arguments.until_stopped:
        return run()
    from etp_exp.cli.until_stopped import kept_in, refuse_contradictions
    from etp_exp.solver.rounds import run_rounds

    refuse_contradictions(arguments, algorithm)
    incumbent = kept_in(out, problem, start, partial(write_out, adapted(problem), out=out))
    return run_rounds(run, incumbent, arguments.seed, watcher)


def _search_statistics(result: "Result") -> dict[str, object]:
    names = ("seconds", "iterations", "evaluations", "seconds_to_feasible", "seconds_to_best")
    return {name: getattr(result, name) for name in (*names, "lower_bound", "optimal", "notes")}


def _print(
    problem: AnyProblem,
    start: Any,
    result: "Result",
    blocked: list[str],
    written: list[Path],
) -> None:
    print_verdict(problem, result.verdict)
    if blocked:
        print("\nwhat blocks them", *blocked, sep="\n  ")
    if isinstance(problem, Problem) and start is not None:
        print_moves(problem, start, result.timetable)
    print(f"\n{result.iterations:,} iterations in {result.seconds:.2f} s", end="")
    print(f"; feasible after {result.seconds_to_feasible:.3f} s" if result.feasible else "")
    if result.optimal or result.lower_bound:
        print("proven optimal" if result.optimal else f"lower bound: {result.lower_bound}")
    for name, value in result.notes.items():
        print(f"{name.replace('_', ' ')}: {value}")
    print("wrote", " and ".join(map(str, written)))
