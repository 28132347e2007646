"""Do a stored run again from its record."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from etp_exp.adapters import instance_file
from etp_exp.datasets import load_dataset
from etp_exp.errors import InputError
from etp_exp.experiment import machine
from etp_exp.experiment.code import code_of
from etp_exp.experiment.execution.job import Job
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.keys import Execution
from etp_exp.records import InstanceInfo, Record
from etp_exp.records.privacy import with_paths
from etp_exp.solver.algorithm import build


def repeat(record: Record, instance: Path | None = None, folders: Sequence[Path] = ()) -> Record:
    """Do the record's run again, without Ray, and store nothing."""
    options = with_paths(record.instance.options, Path.cwd())
    path = instance or _find(record.instance, folders)
    if instance_file.content_hash(path, options) != record.instance.hash:
        raise InputError(f"{path}: its content is not that of the record's instance")
    problem = instance_file.read(path, options)
    stages = with_paths(record.algorithm.stages, Path.cwd())
    algorithm = build(record.algorithm.name, stages)
    algorithm.refuse_if_unfit(problem)
    code = code_of(algorithm, type(problem))
    clock = record.algorithm.clock or algorithm.grid_clock
    draft = replace(
        record,
        algorithm=replace(record.algorithm, stages=stages, clock=clock),
        provenance=machine.with_code(machine.provenance(), code.version),
        outcome=None,
        trajectory={},
        log=None,
    )
    with closing(Worker(Execution().grace_seconds, None)) as worker:
        return worker.run(Job.single(draft, problem, code))


def _find(info: InstanceInfo, folders: Sequence[Path]) -> Path:
    if info.path and Path(info.path).exists():
        return Path(info.path)
    try:
        return load_dataset(info.dataset, folders).instances([info.name])[0].path
    except InputError as error:
        raise InputError(f"{error}\nName the instance's file with --instance.") from None
