"""A user who copies an example and types what its page says."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]


class User:
    def __init__(self, home):
        self.folder, self.repository = home.resolve(), REPOSITORY
        foreign = ("MLFLOW_", "RAY_", "SLURM_")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(foreign)} | {
            "PYTHONPATH": str(REPOSITORY),
            "XDG_CACHE_HOME": str(home / "cache"),
        }

    def copy(self, example):
        left = shutil.ignore_patterns("results", "instances", "ml*", "__pycache__")
        source = REPOSITORY / "examples" / example
        self.folder = shutil.copytree(source, self.folder / example, ignore=left)

    def page(self, name):
        return (REPOSITORY / "docs" / name).read_text()

    def blocks(self, page, language):
        return re.findall(rf"^```{language}\n(.*?)^```", self.page(page), re.DOTALL | re.MULTILINE)

    def commands(self, page):
        """The arguments of each `etp-exp` in the page's shell blocks."""
        lines = "".join(self.blocks(page, "sh")).splitlines()
        typed = (shlex.split(line, comments=True) for line in lines)
        return [words[1:] for words in typed if words[:1] == ["etp-exp"]]

    def python(self, *words, status=0):
        done = subprocess.run(
            [sys.executable, *map(str, words)],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    def run(self, *words, status=0):
        return self.python("-m", "etp_exp", *words, status=status)

    def table(self, path):
        with (self.folder / path).open(encoding="utf-8-sig") as stream:
            return list(csv.DictReader(stream))

    def tracked(self, name):
        from mlflow import MlflowClient

        client = MlflowClient(f"sqlite:///{self.folder}/mlflow.db")
        found = client.get_experiment_by_name(name)
        return client.search_runs([found.experiment_id], "params.seed != ''")


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    return User(tmp_path)
