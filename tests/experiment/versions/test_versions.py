"""Which edits make which runs stale."""

import re
import sys
from pathlib import Path

import pytest

from etp_exp import read, solve
from etp_exp.experiment import versions
from etp_exp.experiment.versions import definitions
from etp_exp.paths import PACKAGE
from etp_exp.solver.algorithm import load
from etp_exp.solver.choosing import from_stages

MINE = '''
import helper
from dataclasses import dataclass
from etp_exp.kit import Stage

HOT, COLD, TABLE = 10, 20, {}
TABLE["key"] = 30

def heat(extra=40):
    return HOT + helper.used() + len({"a", "b", "c"})

@dataclass(frozen=True)
class Base(Stage):
    def size(self):
        return 50

@dataclass(frozen=True)
class Mine(Base):
    """Words."""

    def __call__(self, problem, timetable, run):
        from late import value
        return heat() + TABLE["key"] + value + problem.count + 60

class Other(Stage):
    def __call__(self, problem, timetable, run):
        return helper.unused() + 70

count = 80
'''
FILES = {"helper.py": "def used(): return 90\ndef unused(): return 100", "late.py": "value = 110"}


def version(algorithm, format="tim"):
    versions.forget()
    return versions.code_of(algorithm).version(format)


@pytest.mark.parametrize("home", ["mine", "__main__"])
def test_a_users_stage_changes_with_what_it_uses_and_with_nothing_else(lab, home):
    sys.path.append(str(lab.folder))

    def edited(old="", new=""):
        texts = {name: text.replace(old, new) for name, text in {**FILES, "mine.py": MINE}.items()}
        for name, text in texts.items():
            lab.write(name, text)
        lab.forget_modules()
        scope = vars(__import__("mine")) if home == "mine" else {"__name__": home}
        exec(compile(texts["mine.py"], f"<cell {new}>", "exec"), scope)
        return version(from_stages(scope["Mine"]()))

    first = edited()
    for number in (10, 30, 40, 50, 60, 90, 110):
        assert edited(f"{number}" + "," * (number == 10), "7" + "," * (number == 10)) != first
    for old, new in [("70", "7"), ("80", "7"), ("100", "7"), ("Words", "W"), ("\ndef", "\n#\ndef")]:
        assert edited(old, new) == first, old


@pytest.fixture(scope="module")
def before():
    return {name: version(load(name)) for name in ("e2sa", "megd", "sa", "auto")}


@pytest.mark.parametrize(
    ("definition", "stale"),
    [
        ("class E2SA(", {"e2sa"}),
        ("class MEGD(", {"megd"}),
        ("class Auto(", {"auto"}),
        ("def check(", {"e2sa", "megd", "sa", "auto"}),
        ("def load_runs(", set()),
    ],
)
def test_an_edit_of_the_package_makes_only_its_users_stale(before, monkeypatch, definition, stale):
    read_bytes = Path.read_bytes
    start = re.compile(rb"^(?=%s)" % re.escape(definition.encode()), re.MULTILINE)
    monkeypatch.setattr(Path, "read_bytes", lambda file: start.sub(b"@cache\n", read_bytes(file)))
    assert {name for name in before if version(load(name)) != before[name]} == stale
    versions.forget()


def test_all_of_the_package_that_a_run_executes_is_counted(lab):
    sys.path.append(str(lab.folder / "conf"))
    algorithm, called = load("conf/algorithm/toy.yaml"), set()
    read("instances/one.tim")  # imports are not what is asked about
    sys.setprofile(lambda frame, *_: called.add((frame.f_globals.get("__name__"), frame.f_code)))
    try:
        solve(read("instances/one.tim"), algorithm, iterations=9)
    finally:
        sys.setprofile(None)
    code = versions.code_of(algorithm)
    texts = {path: source.text for path, source in code.sources.items()}
    used = definitions.reachable(
        [*code.names, *versions._EVERY_RUN, ("etp_exp.formats.tim",)], texts
    )
    counted = {
        f"{name}.{top}": module.bound[top][-1].hash in used
        for name, called_code in called
        if called_code.co_filename.startswith(str(PACKAGE))
        and (module := definitions._read(name, {}))
        and (top := called_code.co_qualname.partition(".")[0]) in module.bound
    }
    assert len(counted) > 30
    assert {name for name in counted if not counted[name]} == {
        "etp_exp.solver.solving.solve",  # these only check arguments
        "etp_exp.solver.choosing.choose",
    }
