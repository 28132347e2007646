import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

from etp_exp.paths import user_cache

# Tests give their processes empty homes and cache folders, in which each would compile anew.
os.environ.setdefault("NUMBA_CACHE_DIR", str(user_cache().parent))

# A job in a script's background ignores Ctrl-C, and so would the drivers that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

_COMPILING = ("release", "algorithms", "search", "solver")
_SLOW = ("experiment", "examples")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that compile go to one worker, and each other file to whichever is idle.

    Kernels have many functions in common, which a second process would compile again.
    """
    rank = {folder: number for number, folder in enumerate(_COMPILING + _SLOW)}
    paths = {item: item.path.relative_to(Path(__file__).parent) for item in items}
    items.sort(key=lambda item: rank.get(paths[item].parts[0], len(rank)))
    for item, path in paths.items():
        group = "compiling" if path.parts[0] in _COMPILING else path.stem
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session", autouse=True)
def one_font_cache():
    """Tests give their processes empty cache folders, in which each would list the fonts anew."""
    import matplotlib

    os.environ["MPLCONFIGDIR"] = matplotlib.get_cachedir()


@pytest.fixture
def tmp_path(tmp_path):
    """Modules that a test imports from its folder must not stand in for the next test's."""
    known, search_path = set(sys.modules), list(sys.path)
    yield tmp_path
    sys.path[:] = search_path
    for name in sys.modules.keys() - known:
        file = getattr(sys.modules[name], "__dict__", {}).get("__file__")
        if str(file).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture(scope="session")
def data():
    """The folder of benchmark instances."""
    folder = Path(os.environ.get("ETP_DATA", "nowhere")).resolve()
    if not (folder / "socha").is_dir():
        pytest.skip("needs the benchmark instances: run `etp-exp fetch` and set ETP_DATA")
    return folder


@pytest.fixture(scope="session")
def program():
    """Find a system program, or skip."""

    def find(name):
        return shutil.which(name) or pytest.skip(f"needs the program {name} on PATH")

    return find


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Our own CI has everything installed, so a skip there is a failure."""
    report = yield
    if report.skipped and os.environ.get("ETP_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report
