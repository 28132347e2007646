"""`repeat`: do a stored run again from its record."""

import json
import shutil
from collections.abc import Mapping, Sequence
from contextlib import chdir, closing, suppress
from dataclasses import replace
from importlib import import_module
from inspect import getmembers, isclass
from os import PathLike
from pathlib import Path
from typing import Any

from etp_exp import algorithms
from etp_exp.adapters.types import BUILT_IN
from etp_exp.errors import InputError
from etp_exp.experiment import machine
from etp_exp.experiment.code import code_of
from etp_exp.experiment.execution.job import Job
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.keys import Execution
from etp_exp.handover.finding import Surroundings, own_names
from etp_exp.log import warn
from etp_exp.records import Record, read_record
from etp_exp.records.privacy import ELSEWHERE, with_paths
from etp_exp.solver.algorithm import TARGET, Algorithm, build, load
from etp_exp.solver.stage import Stage


def repeat(
    record: str | PathLike[str],
    *,
    trust: bool = False,
    instance: str | PathLike[str] | None = None,
    config_dirs: Sequence[str | Path] = (),
) -> Record:
    """Do a stored run again, without Ray, and store nothing.

    Args:
        record: The record's file, under `runs/` in an output folder.
        trust: Run the programs and the classes that the record names, though they are not ours.
        instance: The instance's file, if it has moved.
        config_dirs: Your own config folders, by which instances and modules are found.

    Returns:
        The record of the new run. Its `outcome` is None if the run failed.

    Raises:
        InputError: If the record needs `trust`, or its instance or its code cannot be found.

    Example:
        >>> etp_exp.repeat("results/demo/runs/7c6c187b10bbea0c-1.json").outcome.cost
    """
    stored = read_record(Path(record), large_solution=False)
    foreign = foreign_code(stored)
    if foreign and not trust:
        raise InputError(
            f"{record}: repeating it runs code that is not ours: {'; '.join(foreign)}. "
            "If you trust that code, add --trust"
        )
    surroundings = Surroundings(Path(record).resolve().parents[1], config_dirs)
    problem = surroundings.problem(stored.instance, Path(instance) if instance else None)
    folders = surroundings.config_folders() if foreign else []
    with chdir(surroundings.root):  # a program's files are named from there
        algorithm = stored_algorithm(stored, folders)
        algorithm.refuse_if_unfit(problem)
        code = code_of(algorithm, type(problem))
        if has_other_program(stored, algorithm):
            warn("the program, or a file of it, is not the one that made the record", once=False)
        clock = stored.algorithm.clock or algorithm.grid_clock
        stages = {name: dict(stage) for name, stage in algorithm.config.items()}
        draft = replace(
            stored,
            algorithm=replace(stored.algorithm, stages=stages, clock=clock),
            provenance=machine.with_code(machine.provenance(), code.version),
            outcome=None,
            trajectory={},
            log=None,
        )
        with closing(Worker(Execution().grace_seconds, None)) as worker:
            return worker.run(Job.single(draft, problem, code))


def stored_algorithm(record: Record, folders: Sequence[Path]) -> Algorithm:
    """The record's algorithm, with its paths as they are from the current folder.

    A record keeps only the name of a file that lay outside the working folder and the home. The
    config of that name among the `folders` then gives the path.
    """
    name, stages = record.algorithm.name, with_paths(record.algorithm.stages, Path.cwd())
    for key, stage in stages.items():
        for parameter, value in stage.items():
            if ELSEWHERE in json.dumps(value):
                with suppress(InputError, KeyError):  # an archive's config has no such path
                    configured = load(name.partition("[")[0], folders=folders).config
                    stage[parameter] = configured[key][parameter]
        if is_program(stage):
            stages[key] = _as_installed_here(stage)
    return build(name, stages)


def _as_installed_here(stage: dict[str, Any]) -> dict[str, Any]:
    """A program that is not where the record says is looked for on PATH.

    Its checksum is taken anew, since another machine has another build of Python or Java.
    """
    stored, *arguments = stage["command"]
    program = stored if shutil.which(stored) else Path(stored).name
    files = stage.get("files")
    if files:
        found = shutil.which(program) or program
        files = [found if file == stored else file for file in files]
    return stage | {"command": [program, *arguments], "files": files, "checksum": None}


def is_program(stage: Mapping[str, Any]) -> bool:
    """Whether these are the parameters of an external solver."""
    return "command" in stage and "checksum" in stage


def has_other_program(record: Record, algorithm: Algorithm) -> bool:
    """Whether an external solver's files differ from those that the record's run had."""
    return any(
        is_program(stage) and stage["checksum"] != algorithm.config[key]["checksum"]
        for key, stage in record.algorithm.stages.items()
    )


def foreign_code(record: Record) -> list[str]:
    """In words, each program and each class that the record names and that is not ours."""
    ours = _our_names(record.instance.options.get("type"))
    found = own_names(record.instance)
    for stage in record.algorithm.stages.values():
        if "command" in stage:
            found.append(f"the command {json.dumps(stage['command'])}")
        elif stage.get(TARGET) not in ours:
            found.append(str(stage.get(TARGET)))
    return found


def _our_names(kind: str | None) -> set[str]:
    """Each name under which a record may have one of our stages, on this type of problem."""
    names = {f"{algorithms.__name__}.{name}" for name in dir(algorithms)}
    if kind in BUILT_IN:
        package = import_module(BUILT_IN[kind].rpartition(".")[0])
        for name, member in getmembers(package, isclass):
            if issubclass(member, Stage):
                names |= {f"{package.__name__}.{name}", f"{member.__module__}.{name}"}
    return names
