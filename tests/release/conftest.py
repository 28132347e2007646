import os
import shutil
import sys

import pytest

from tests.release.pins import HERE


@pytest.fixture
def enter(tmp_path, monkeypatch):
    """Work in a copy of one of the released folders, with a cache and a store of its own."""
    for name in [name for name in os.environ if name.startswith(("MLFLOW_", "RAY_", "SLURM_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path}/mlflow.db")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "path", list(sys.path))

    def copy(name):
        folder = shutil.copytree(HERE / name, tmp_path / name)
        monkeypatch.chdir(folder)
        return folder

    yield copy
    sys.modules.pop("threshold", None)
