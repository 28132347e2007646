"""Stamp each built-in method's revision with the source files that it has today.

Run `python -m tests.release.stamp` after any edit to the code that searches.
"""

import json

from etp_exp import algorithms
from etp_exp.adapters.types import BUILT_IN, problem_type
from etp_exp.experiment import revisions
from etp_exp.importing import named_class
from etp_exp.solver.algorithm import available, load


def methods():
    """The module of each built-in method, by the method's name."""
    stages = [getattr(algorithms, name) for name in algorithms.__all__]
    stages += [type(stage) for name in available() for stage in load(name).stages.values()]
    stages += [named_class("auto_stage", problem_type(name).auto_stage) for name in BUILT_IN]
    modules = {revisions.method_name(stage): stage.__module__ for stage in stages}
    return dict(sorted(modules.items())) | {revisions.KIT: "etp_exp.kit"}


def stamp_of_today():
    stamped = revisions.stamp()["methods"]
    entries = {
        name: {
            "revision": stamped.get(name, {"revision": 1})["revision"],
            "files": revisions.files_hash(module),
        }
        for name, module in methods().items()
    }
    return {"package": revisions.package_hash(), "methods": entries}


def declared(algorithm, kind):
    """The revisions of a built-in algorithm on a type of problem, whatever has been edited."""
    stamped = revisions.stamp()["methods"]
    names = {revisions.method_name(type(s)) for s in load(algorithm).stages_for(kind).values()}
    return " ".join(f"{n}:{stamped.get(n, {'revision': 1})['revision']}" for n in sorted(names))


if __name__ == "__main__":
    revisions.STAMP_FILE.write_text(json.dumps(stamp_of_today(), indent=1) + "\n")
