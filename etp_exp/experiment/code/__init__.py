"""The code that a run uses: revisions of built-in methods, and the user's own files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any

from etp_exp.adapters.types import problem_type
from etp_exp.errors import located
from etp_exp.experiment import revisions
from etp_exp.experiment.code.scripts import Fingerprint
from etp_exp.experiment.planning import sources
from etp_exp.experiment.planning.sources import Sources
from etp_exp.paths import PACKAGE
from etp_exp.problem import Problem
from etp_exp.records import CodeVersion
from etp_exp.solver.algorithm import TARGET, Algorithm
from etp_exp.solver.pickling import dumps, import_name
from etp_exp.solver.stage import Stage


@dataclass(frozen=True)
class Code:
    """The code of an algorithm's stages and of the type of problem that they solve.

    Attributes:
        version: What a record says of it.
        sources: The user's modules, which a worker is sent.
        pickled: The algorithm, if a worker cannot import its stages.
    """

    version: CodeVersion
    sources: Sources = field(hash=False)
    pickled: bytes | None = None


def code_of(algorithm: Algorithm, options: Mapping[str, Any] | type | None = None) -> Code:
    """The code of a run on an instance with these `options`, or on this type of problem."""
    kind = options if isinstance(options, type) else _type_in(options or {})
    stages = tuple(type(stage) for stage in algorithm.stages_for(kind).values())
    configured = [type(stage) for stage in algorithm.stages.values()]
    homes = frozenset(
        entry[TARGET].rpartition(".")[0]  # it may only import the class from another module
        for stage, entry in zip(configured, algorithm.config.values(), strict=True)
        if import_name(stage)
    )
    code = _code_of_classes(stages, kind, homes)
    if all(map(import_name, configured)):
        return code
    with located(f"{algorithm.name}: cannot send its stages to a worker", Exception):
        return Code(code.version, code.sources, dumps(algorithm))


def script_hash(algorithm: Algorithm) -> str:
    """A hash of those of its stages that a notebook or a script defines."""
    return _describe([type(stage) for stage in algorithm.stages.values()], Fingerprint())


def forget() -> None:
    """Read the user's code anew from now on, as a new worker will."""
    sources.of_module.cache_clear()
    _code_of_classes.cache_clear()


@cache
def _code_of_classes(stages: tuple[type, ...], kind: type, homes: frozenset[str]) -> Code:
    classes, fingerprint = [*stages, kind], Fingerprint()
    scripts = _describe(classes, fingerprint)
    homes |= {each.__module__ for each in classes if import_name(each)}
    files: Sources = {}
    for name in sorted(homes | fingerprint.names):
        files |= sources.of_module(name, installed=name in homes)
    imported = [
        name for path, source in files.items() for name in sources.imported_names(path, source.text)
    ]
    borrowed = _built_in_stages([*imported, *(fingerprint.names if scripts else ())])
    own = None
    if files or scripts:
        own = sources.hash_texts([sources.hash_of_meaning(files).encode(), scripts.encode()])
    return Code(CodeVersion(_revisions([*stages, *borrowed]), own), files)


def _type_in(options: Mapping[str, Any]) -> type:
    return problem_type(options["type"]) if options.get("type") else Problem


def _describe(classes: Iterable[type], fingerprint: Fingerprint) -> str:
    return "".join(fingerprint.describe(each) for each in classes if not import_name(each))


def _built_in_stages(names: Iterable[str]) -> list[type]:
    """Those among these imported names. A user's stage may call one of ours."""
    algorithms = import_module("etp_exp.algorithms")
    ours = {name.rpartition(".")[2] for name in names if name.startswith(algorithms.__name__)}
    return [getattr(algorithms, name) for name in ours.intersection(algorithms.__all__)]


def _revisions(stages: Iterable[type]) -> str:
    """A user's stage has the revision of the kit, and that of any built-in stage it extends."""
    homes = {}
    for stage in stages:
        base = next(each for each in stage.__mro__ if _is_ours(each) and issubclass(each, Stage))
        if base is not Stage:
            homes[revisions.method_name(base)] = base.__module__
        if base is not stage:
            homes[revisions.KIT] = "etp_exp.kit"
    return ", ".join(f"{name} {revisions.revision(name, homes[name])}" for name in sorted(homes))


def _is_ours(kind: type) -> bool:
    return kind.__module__.partition(".")[0] == PACKAGE.name
