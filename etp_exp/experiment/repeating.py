"""Do a stored run again from its record."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from etp_exp.adapters import adapted, instance_file
from etp_exp.datasets import load_dataset
from etp_exp.errors import InputError
from etp_exp.experiment import machine
from etp_exp.experiment.execution.job import Job
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.keys import Execution
from etp_exp.experiment.versions import code_of
from etp_exp.records import InstanceInfo, Record
from etp_exp.solver.algorithm import build


def repeat(record: Record, instance: Path | None = None, folders: Sequence[Path] = ()) -> Record:
    """Do the record's run again, without Ray, and store nothing."""
    path = instance or _find(record.instance, folders)
    if instance_file.content_hash(path, record.instance.options) != record.instance.hash:
        raise InputError(f"{path}: its content is not that of the record's instance")
    problem = instance_file.read(path, record.instance.options)
    algorithm = build(record.algorithm.name, record.algorithm.stages)
    algorithm.refuse_if_unfit(problem)
    here, code = machine.provenance(), code_of(algorithm)
    version = code.version(
        adapted(problem).describe()["format"], record.instance.options.get("terms", ())
    )
    here = replace(here, code_hash=code.hash(here.code_hash), used_code=version)
    draft = replace(record, provenance=here, outcome=None, trajectory={}, log=None)
    with closing(Worker(Execution().grace_seconds, None)) as worker:
        return worker.run(Job.single(draft, problem, code))


def _find(info: InstanceInfo, folders: Sequence[Path]) -> Path:
    if info.path and Path(info.path).exists():
        return Path(info.path)
    try:
        return load_dataset(info.dataset, folders).instances([info.name])[0].path
    except InputError as error:
        raise InputError(f"{error}\nName the instance's file with --instance.") from None
