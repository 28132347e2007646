"""The version of the code that a run uses, by which stale runs are told from current ones.

`definitions` follows names through source files, and `objects` through the live classes and
functions of a notebook or a script.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property

from etp_exp.errors import located
from etp_exp.experiment.planning.sources import Sources, hash_texts, of_module
from etp_exp.experiment.versions.definitions import reachable
from etp_exp.experiment.versions.objects import Fingerprint
from etp_exp.experiment.versions.syntax import Name
from etp_exp.problem.terms import built_in
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.pickling import dumps, import_name

_EVERY_RUN = (("etp_exp.solver.task", "Task"), ("etp_exp.formats", "read"))


@dataclass(frozen=True)
class Code:
    """The code of an algorithm's stages."""

    names: frozenset[Name]  # what it uses of importable modules
    modules: frozenset[str]  # those that hold its stages; they may be installed
    fingerprint: str  # of the stages that no other process can import; empty if there are none
    pickled: bytes | None  # the algorithm, if it has such stages

    @cached_property
    def sources(self) -> Sources:
        """The user's modules that it needs."""
        found: Sources = {}
        for module in sorted(self.modules | {name[0] for name in self.names}):
            found |= of_module(module, installed=module in self.modules)
        return found

    def hash(self, package_hash: str) -> str:
        """Of the whole package and of all the user's code."""
        texts = [source.text for _, source in sorted(self.sources.items())]
        texts += [self.fingerprint.encode()] if self.fingerprint else []
        return hash_texts([package_hash.encode(), *texts]) if texts else package_hash

    def version(self, format: str, terms: Iterable[str] = ()) -> str:
        """A hash of only those definitions that a run can reach.

        Its instance has this `format`, and its dataset adds these `terms`. The user's own terms
        need no version, as their costs are part of the run's id.
        """
        homes = {built_in()[name].__module__ for name in terms if name in built_in()}
        return _version(self, frozenset({f"etp_exp.formats.{format}", *homes}))


def code_of(algorithm: Algorithm) -> Code:
    walk, modules, pickled = Fingerprint(), set(), None
    kinds = [type(stage) for stage in algorithm.stages.values()]
    parts = [walk.describe(kind) for kind in kinds]
    for kind, entry in zip(kinds, algorithm.config.values(), strict=True):
        if import_name(kind):
            modules |= {entry["_target_"].rpartition(".")[0], kind.__module__}
    if all(map(import_name, kinds)):
        return Code(frozenset(walk.names), frozenset(modules), "", None)
    with located(f"{algorithm.name}: cannot send its stages to a worker", Exception):
        pickled = dumps(algorithm)
    fingerprint = hash_texts(part.encode() for part in parts)
    return Code(frozenset(walk.names), frozenset(modules), fingerprint, pickled)


def forget() -> None:
    """Read source files anew from now on, as a new worker will."""
    of_module.cache_clear()
    _version.cache_clear()


@cache
def _version(code: Code, whole_modules: frozenset[str]) -> str:
    texts = {path: source.text for path, source in code.sources.items()}
    used = reachable([*code.names, *_EVERY_RUN, *((name,) for name in whole_modules)], texts)
    return hash_texts(text.encode() for text in [code.fingerprint, *sorted(used)])
