"""`repeat`: do a stored run again from its record."""

import json
from collections.abc import Sequence
from contextlib import chdir, closing
from dataclasses import replace
from os import PathLike
from pathlib import Path

from etp_exp import algorithms
from etp_exp.errors import InputError
from etp_exp.experiment import machine
from etp_exp.experiment.code import code_of
from etp_exp.experiment.execution.job import Job
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.keys import Execution
from etp_exp.handover.finding import Surroundings, own_names
from etp_exp.records import Record, read_record
from etp_exp.records.privacy import ELSEWHERE, with_paths
from etp_exp.solver.algorithm import TARGET, Algorithm, build, load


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
    stored = read_record(Path(record))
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
                configured = load(name.partition("[")[0], folders=folders).config
                stage[parameter] = configured.get(key, {}).get(parameter, value)
    return build(name, stages)


def foreign_code(record: Record) -> list[str]:
    """In words, each program and each class that the record names and that is not ours."""
    ours = {f"{algorithms.__name__}.{name}" for name in algorithms.__all__}
    found = own_names(record.instance)
    for stage in record.algorithm.stages.values():
        if "command" in stage:
            found.append(f"the command {json.dumps(stage['command'])}")
        elif stage.get(TARGET) not in ours:
            found.append(str(stage.get(TARGET)))
    return found
