"""The examples of the pages that `test_pages` leaves out. Grids are only planned: Ray is slow."""

import os
import re
import sys
from functools import partial
from itertools import product
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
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
    names = product(("e2sa", "auto"), ("demo1", "demo2"))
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
