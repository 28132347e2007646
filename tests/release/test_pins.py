"""Each built-in algorithm serves each kind of problem, and gives the timetable that it gave."""

import subprocess
import sys

import pytest

from tests.release.pins import HERE, renewed, rows, run_again

PINS = rows("pins.csv")

ON_AN_UNTESTED_NUMBA = """
import sys
import numba

numba.__version__ = "0.999.0"

from etp_exp.kit import inline, kernel
from tests.release.pins import rows, run_again

for pin in rows("pins.csv"):
    if (pin["algorithm"], pin["problem"]) == ("auto", "carter"):
        print(run_again(pin) == pin)

@inline
def helper():
    return N

@kernel
def own():
    return helper()

for N in (1, 2):
    print(own())

print(*(name.rpartition(".")[2] for name in sys.modules if name.startswith("etp_exp.compiled.")))
"""


@pytest.mark.parametrize("pin", PINS, ids="{0[algorithm]}-{0[problem]}".format)
def test_a_seed_gives_the_pinned_timetable(pin):
    assert run_again(pin) == pin


def test_a_changed_timetable_is_pinned_only_with_a_new_revision():
    pin = next(pin for pin in PINS if pin["algorithm"] == "tssp")
    with pytest.raises(SystemExit, match=r'tssp on course .*\nRaise the "revision"'):
        renewed([pin | {"timetable": "another"}])
    assert renewed([pin | {"timetable": "another", "revision": "TabuSearch:0"}]) == [pin]


@pytest.mark.system  # the stock compiler is slow
def test_an_untested_numba_gives_the_same_timetables_without_its_private_parts():
    printed = subprocess.check_output(
        [sys.executable, "-c", ON_AN_UNTESTED_NUMBA], cwd=HERE.parents[1], text=True
    )
    *results, modules = printed.splitlines()
    assert results == ["True", "1", "2"]
    private = {"tuned", "cache", "lowering", "outlining", "pipelines", "references"}
    assert set(modules.split()) & (private | {"stock"}) == {"stock"}
