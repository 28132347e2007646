import shutil
import sys

import pytest

from etp_exp import InputError
from etp_exp.config.folders import config_file, config_folders
from etp_exp.paths import CONF

STAGES = "stages: {a: {_target_: mine.A}}"


@pytest.fixture
def conf(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write(files):
        for name, text in files.items():
            (file := tmp_path / "conf" / name).parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text)
        return config_folders([])

    return write


@pytest.mark.parametrize(
    ("files", "is_read"),
    [
        ({}, False),
        ({"algorithm/a.yaml": STAGES, "experiment/broken.yaml": "["}, True),
        ({"algorithm/a.yaml": STAGES + "\ncores: 2\nclock: wall"}, True),
        ({"dataset/a.yaml": "{folder: x, type: mine.Rota, options: {days: 5}}"}, True),
        ({"experiment/a.yaml": "seeds:\n\t- 1"}, True),
        ({"experiment/._a.yaml": "\0"}, False),
        ({"dataset/a.yaml": "folder: ../x\ngoal: cost"}, True),
        ({"experiment/a.yaml": "defaults: [socha_e2sa, _self_]"}, True),
        ({"experiment/a.yaml": "{algorithms: [e2sa], datasets: [demo]}"}, True),
        ({"dataset/demo.yaml": "{folder: x, batch_size: 3}", "algorithm/sa.yaml": "lr: 1"}, False),
        ({"experiment/a.yaml": "defaults: [{override /model: big}]"}, False),
        ({"dataset/a.yaml": "folder: x", "config.yaml": "lr: 1"}, False),
    ],
)
def test_conf_is_read_only_if_it_is_meant_for_us(conf, tmp_path, capsys, files, is_read):
    assert conf(files) == [tmp_path.resolve() / "conf"] * is_read
    assert not capsys.readouterr().err


def test_another_checkouts_conf_changes_nothing(conf, capsys):
    shutil.copytree(CONF, "conf")
    assert conf({}) == [] and not capsys.readouterr().err


def test_a_folder_that_is_left_alone_is_mentioned(conf):
    assert conf({"algorithm/a.yaml": STAGES, "config.yaml": "lr: 1"}) == []
    with pytest.raises(InputError, match="give --config-dir conf"):
        config_file("algorithm", "a")


@pytest.mark.parametrize("others", [{}, {"config.yaml": "lr: 1"}])
@pytest.mark.parametrize("file", ["algorithm/sa.yaml", "algorithm/sa.yml"])
@pytest.mark.parametrize("text", [STAGES, "stages: ["])
def test_a_built_in_never_runs_in_place_of_the_users_own(conf, file, text, others):
    folders = conf({file: text, **others})
    for searched in (folders, []):
        with pytest.raises(InputError, match=f"{file}: the name is taken"):
            config_file("algorithm", "sa", searched)


def test_a_given_folder_takes_its_place(conf, tmp_path):
    conf({"algorithm/a.yaml": STAGES})
    assert config_folders(["."]) == [tmp_path.resolve()]
