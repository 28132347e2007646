"""A kernel never runs old machine code, whatever it reaches and wherever it was defined."""

import dis
import importlib
import pickle
import pkgutil
import subprocess
import sys
from types import ModuleType

import numpy as np
import pytest
from numba.extending import is_jitted

import etp_exp
from etp_exp.compiled.bytecode import summary
from etp_exp.compiled.reach import GENERIC_BODIES, Reach
from etp_exp.search.annealing import anneal
from etp_exp.search.state import state
from etp_exp.solver.pickling import dumps

HEAD = """
import enum, os, pathlib, typing
import numba, numba.extending, numpy as np
from etp_exp.kit import *
N = int(pathlib.Path("n.txt").read_text())
"""
# Each case is a module that defines `helper`, whose value follows N.
HELPERS = {
    "constant": "@inline\ndef helper(): return N",
    "source": "@inline\ndef helper(): return {n}",
    "environment": "E = int(os.environ['N'])\n@inline\ndef helper(): return E",
    "kernel": "@kernel\ndef helper(): return N",
    "njit": "@numba.njit\ndef helper(): return N",
    "two_deep": "@inline\ndef inner(): return N\n@inline\ndef helper(): return inner()",
    "array": "A = np.array([0, N])\n@inline\ndef helper(): return A[1]",
    "tuple": "T = ((0, N), (0, 0))\n@inline\ndef helper(): return T[0][1]",
    "default": "@inline\ndef helper(n=N): return n",
    "closure": "helper = inline((lambda n: lambda: n)(N))",
    "enum": "class E(enum.IntEnum): A = N\n@inline\ndef helper(): return E.A.value",
    "field_order": "P = typing.NamedTuple('P', [(c, int) for c in ('ab', 'ba')[N - 1]])\n"
    "@inline\ndef helper(): return P(1, 2).a",
    "vectorize": "V = numba.vectorize(['i8(i8)'])(lambda x: x * N)\n"
    "@inline\ndef helper(): return V(1)",
    "intrinsic": "@numba.extending.intrinsic\ndef helper(_):\n"
    "    return numba.int64(), lambda context, *_: context.get_constant(numba.int64, N)",
}
OVERLOAD = "def helper(): ...\nnumba.extending.overload(helper)(lambda: lambda: N)"
CALLERS = "import far\nfrom etp_exp.kit import kernel\n@kernel\ndef call(): return far.helper()"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def cell(source, module=None):
    """Run source that has no file, as a notebook does."""
    module = module or ModuleType("notebook")
    exec(source, vars(module))
    return module


@pytest.mark.parametrize("case", HELPERS)
def test_a_change_in_another_module_renews_the_cached_kernel(case, folder, monkeypatch):
    found = []
    for n in (1, 2, 1):
        (folder / "n.txt").write_text(str(n))
        monkeypatch.setenv("N", str(n))
        far = cell(HEAD + HELPERS[case].replace("{n}", str(n)), ModuleType("far"))
        monkeypatch.setitem(sys.modules, "far", far)
        call = cell(CALLERS).call
        found.append((call(), bool(call.stats.cache_hits)))
    assert found == [(1, False), (2, False), (1, case != "vectorize")]


def test_a_script_follows_an_overload_in_a_module_that_it_imports(folder):
    (folder / "far.py").write_text(HEAD + OVERLOAD)
    (folder / "script.py").write_text(CALLERS + "\nprint(call(), len(call.stats.cache_hits))")
    printed = []
    for n in "121":
        (folder / "n.txt").write_text(n)
        printed.append(subprocess.check_output([sys.executable, "script.py"], text=True).strip())
    assert printed == ["1 0", "2 0", "1 1"]


@pytest.mark.parametrize("decorator", ["inline", "kernel", "numba.njit"])
def test_a_notebooks_kernel_follows_each_later_cell(decorator, folder):
    (folder / "n.txt").write_text("1")
    notebook = cell(
        f"{HEAD}A = np.array([10])\n@{decorator}\ndef helper(): return N + A[0]\n"
        "@kernel\ndef call(): return helper()"
    )
    steps = [
        ("", 11),
        ("N = 2", 12),
        ("A[0] = 20", 22),
        ("N = 3\n@kernel\ndef call(): return -helper()", -23),
        (f"@{decorator}\ndef helper(): return 5", -5),
    ]
    assert [(source, cell(source, notebook).call()) for source, _ in steps] == steps


def test_a_global_that_only_shares_a_fields_name_renews_nothing():
    source = "from etp_exp.kit import *\n@kernel\ndef call(tally): return tally.cost\n"
    notebook = cell(source + "cost = object()")
    before = Reach([notebook.call])
    assert before.complete
    assert Reach([cell("\n\n" + source + "cost = 2").call]).digest == before.digest


def our_kernels():
    for found in pkgutil.walk_packages(etp_exp.__path__, "etp_exp."):
        if found.name.split(".")[1] in ("search", "algorithms", "solver", "xhstt", "itc2019"):
            values = vars(importlib.import_module(found.name)).values()
            yield from filter(is_jitted, values)


def test_all_of_our_kernels_can_be_cached_and_their_names_are_read_as_dis_reads_them():

    kernels = list(our_kernels())
    assert len(kernels) > 20
    assert [each for each in kernels if not Reach([each]).complete] == []
    reach = Reach([*kernels, *GENERIC_BODIES.values()])
    assert reach.complete
    for function in reach.functions:
        code = getattr(getattr(function, "py_func", function), "__code__", None)
        if code:
            names = {i.argval for i in dis.get_instructions(code) if i.opname == "LOAD_GLOBAL"}
            assert names <= set(summary(code).global_names)


def test_our_kernels_follow_a_constant_from_outside_the_search(monkeypatch):

    before = Reach([anneal]).digest
    monkeypatch.setattr(state, "UNPLACED", np.int64(-2))
    assert Reach([anneal]).digest != before


def test_a_users_module_is_followed_even_if_it_has_the_name_of_one_of_pythons(folder, monkeypatch):
    sched = cell(f"__file__ = {str(folder / 'sched.py')!r}\nN = 1", ModuleType("sched"))
    monkeypatch.setitem(sys.modules, "sched", sched)
    call = cell(CALLERS.replace("far.helper()", "far.N").replace("far", "sched")).call
    assert call() == 1
    sched.N = 2
    assert call() == 2


def test_a_notebooks_kernel_is_copied_with_its_helpers_and_the_copy_has_the_cache():
    source = (
        "from etp_exp.kit import *\nN = 4\n@inline\ndef inner(): return N\n"
        "@inline\ndef helper(): return inner()\n@kernel\ndef other(): return helper()\n"
        "@kernel\ndef call(): return other() + helper()"
    )
    call = cell(source, ModuleType("__main__")).call
    copy = pickle.loads(dumps(pickle.loads(dumps(call))))  # as by the driver, and then a worker
    assert (copy(), len(copy.stats.cache_hits)) == (8, 0)
    assert (call(), len(call.stats.cache_hits)) == (8, 1)
