"""Which edits give which runs another version of the code."""

import shutil
import sys
from pathlib import Path

import pytest

from etp_exp.adapters.types import BUILT_IN
from etp_exp.algorithms import E2SA
from etp_exp.errors import InputError
from etp_exp.experiment import code, revisions
from etp_exp.experiment.agenda import Agenda
from etp_exp.experiment.planning.request import plan
from etp_exp.paths import PACKAGE
from etp_exp.solver.algorithm import load
from etp_exp.solver.choosing import from_stages
from tests.release import stamp

MINE = '''
import helper
from dataclasses import dataclass
from etp_exp.kit import Stage

HOT, TABLE = 11, {}
TABLE["key"] = 22

def heat(extra=33):
    return HOT + helper.used() + len({"a", "b", "c"})

@dataclass(frozen=True)
class Base(Stage):
    def size(self):
        return 44

@dataclass(frozen=True)
class Mine(Base):
    """Words."""

    def __call__(self, problem, timetable, run):
        from late import value
        return heat() + TABLE["key"] + value + 55
'''
FILES = {"helper.py": "def used(): return 66", "late.py": "value = 77", "unused.py": "other = 88"}


def forget():
    code.forget()
    for remembered in (revisions.revision, revisions.is_as_stamped):
        remembered.cache_clear()


@pytest.fixture
def stamped(monkeypatch):
    """As in a release with every revision at 1, whatever has been edited in this checkout."""
    today = stamp.stamp_of_today()
    for method in today["methods"].values():
        method["revision"] = 1
    monkeypatch.setattr(revisions, "stamp", lambda: today)
    forget()
    yield today
    forget()


@pytest.mark.parametrize("home", ["mine", "__main__"])
def test_a_users_stage_changes_with_its_code_and_not_with_its_comments(lab, home):
    sys.path.append(str(lab.folder))

    def edited(old="", new=""):
        texts = {name: text.replace(old, new) for name, text in {**FILES, "mine.py": MINE}.items()}
        for name, text in texts.items():
            lab.write(name, text)
        lab.forget_modules()
        scope = vars(__import__("mine")) if home == "mine" else {"__name__": home}
        exec(compile(texts["mine.py"], f"<cell {new}>", "exec"), scope)
        return code.code_of(from_stages(scope["Mine"]())).version

    first = edited()
    for number in ("11", "22", "33", "44", "55", "66", "77"):
        assert edited(number, "9").own != first.own, number
    for old, new in [("88", "9"), ("Words", "W"), ("\ndef", "\n#\ndef")]:
        assert edited(old, new) == first, old


def test_a_users_stage_has_the_revisions_of_what_it_is_built_from(lab, stamped):
    class Hotter(E2SA):
        pass

    sys.path.append(str(lab.folder))
    lab.write("mine.py", MINE.replace("import helper", "from etp_exp.algorithms import SAR"))
    borrowing = from_stages(__import__("mine").Mine())
    assert code.code_of(borrowing).version.revisions == "SAR 1, kit 1"
    assert code.code_of(from_stages(Hotter())).version.revisions == "E2SA 1, kit 1"


@pytest.mark.parametrize(
    ("file", "changed"),
    [
        ("algorithms/mauritsius/e2sa.py", {"e2sa"}),
        ("algorithms/goh/sar.py", {"tssp_sar"}),
        ("algorithms/auto/__init__.py", {"auto"}),
        ("solver/run.py", {"e2sa", "tssp_sar", "auto", "xhstt", "itc2019"}),
        ("itc2019/auto/stage.py", {"itc2019"}),
        ("xhstt/problem.py", {"xhstt"}),
        ("problem/terms/exams/proximity.py", {"e2sa", "tssp_sar", "auto", "xhstt", "itc2019"}),
        ("report/frame.py", set()),
    ],
)
def test_an_edit_in_a_checkout_is_a_new_revision_of_its_users(stamped, monkeypatch, file, changed):
    def versions():
        forget()
        found = {name: code.code_of(load(name)).version for name in ("e2sa", "tssp_sar", "auto")}
        return found | {
            kind: code.code_of(load("auto"), {"type": kind}).version for kind in BUILT_IN
        }

    before, read_bytes = versions(), Path.read_bytes
    assert before["auto"] == ("Auto 1", None)
    edits = {PACKAGE / file: b"\nEDITED = True\n"}
    monkeypatch.setattr(Path, "read_bytes", lambda path: read_bytes(path) + edits.get(path, b""))
    assert {name for name, version in versions().items() if version != before[name]} == changed


def test_built_in_runs_of_format_2_take_more_seeds_and_are_reused(lab, stamped):
    shutil.copytree(PACKAGE.parent / "tests/release/study", lab.folder, dirs_exist_ok=True)

    def agenda(*words):
        grid = plan(["+experiment=stored2", "datasets=my_course", "seeds=3", *words], ["conf"])
        return Agenda.of_grid(grid.config, grid.cells())

    more = agenda("algorithms=auto,e2sa")
    assert (len(more.status.done), len(more.waiting), more.status.stale) == (4, 2, {})
    elsewhere = agenda("name=new", "reuse=results/stored2")
    assert list(elsewhere.offers.values()) == [more.status.done]
    with pytest.raises(InputError, match="2 of the runs of own are of an earlier release"):
        agenda()


def test_the_stamp_is_up_to_date():
    assert revisions.stamp() == stamp.stamp_of_today(), "run `python -m tests.release.stamp`"
