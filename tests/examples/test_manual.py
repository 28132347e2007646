"""The examples of the pages that `test_pages` leaves out. Grids are only planned: Ray is slow."""

import os
import re
import shutil
import sys
from functools import partial
from itertools import product
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
from tests.experiment.conftest import lab, without_ray  # noqa: F401
from tests.report.fabricated import sample, write

PAGES = [
    *("calibration", "clusters", "config", "datasets", "experiments", "formats", "own-terms"),
    *("python", "records", "reports", "sheets", "solve", "tables"),
    *(f"algorithms/{name}" for name in ("README", "cpsat", "e2sa", "hsa", "megd", "sar", "tssp")),
]
# These take long, wait for Ctrl-C, or need a network or a grid that has run.
_SKIPPED = {"calibrate", "fetch", "node", "status", "--until-stopped"}


@pytest.fixture
def reader(user, data, monkeypatch):
    """A user in a checkout that has the demo's results, and whose searches end early."""
    for name in set(os.environ) - set(user.environment):
        monkeypatch.delenv(name)
    monkeypatch.setenv("XDG_CACHE_HOME", user.environment["XDG_CACHE_HOME"])
    monkeypatch.setenv("ETP_DATA", str(data))
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(user.folder)
    Path("examples").symlink_to(user.repository / "examples")
    names = product(("megd", "auto"), ("demo1", "demo2"))
    write(Path("results/demo"), *(sample(*pair, [3, 5]) for pair in names))
    write(Path("results/first"), sample("e2sa", "demo1", [3]))
    solve = etp_exp.solve
    monkeypatch.setattr(
        etp_exp, "solve", lambda *given, seconds, **keys: solve(*given, iterations=1000, **keys)
    )
    monkeypatch.setattr(etp_exp, "run", partial(etp_exp.run, dry_run=True))
    return user


def briefly(words):
    if words[0] == "solve":
        return re.sub(r"--seconds \S+", "--iterations 20000", " ".join(words)).split()
    if words[0] == "report":
        return [*words, "--no-plots"]
    return [*words, "dry_run=true"] if "=" in words[0] else words


@pytest.mark.parametrize("name", PAGES)
def test_the_examples_of_a_page_work(name, reader):
    page = f"{name}.md"
    commands = [words for words in reader.commands(page) if not _SKIPPED & set(words)]
    for text in reader.blocks(page, "yaml"):
        if found := re.search(r"# (\S+); run with: etp-exp (.*)", text):
            Path(found[1]).parent.mkdir(parents=True)
            Path(found[1]).write_text(text)
            commands.append(found[2].split())
    code = "\n".join(reader.blocks(page, "python"))
    assert commands or code
    for words in commands:
        assert main(briefly(words)) == 0, words
    exec(code, {})


@pytest.mark.parametrize("page", ["xhstt.md", "itc2019.md"])
def test_the_commands_for_another_formulation_work(page, reader):
    """A search as short as these may end infeasible, which is the exit status 1."""
    commands = [words for words in reader.commands(page) if not _SKIPPED & set(words)]
    assert {"describe", "solve", "check"} <= {words[0] for words in commands}
    for words in commands:
        allowed = (0, 1) if words[0] in ("solve", "check") else (0,)
        assert main(briefly(words)) in allowed, words


@pytest.mark.usefixtures("without_ray")
def test_the_demo_can_be_handed_to_a_referee(reader):
    shutil.rmtree("results/demo")
    tiny = ["seeds=1", "instances=demo1", "budget.iterations=20000", "workers=1", "mlflow=false"]
    assert main(tiny) == 0
    archive, verify = reader.commands("handover.md")
    assert main(archive) == main(verify) == 0
    assert Path(archive[-1]).is_file()
