"""What is published with a record."""

from pathlib import Path

import pytest

from etp_exp.records import read_records
from etp_exp.records.privacy import instance_places, publishable, with_paths, without_paths


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    home = tmp_path.resolve() / "ada lovelace"
    (home / "study").mkdir(parents=True)
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.chdir(home / "study")
    return home


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ('File "{home}/study/mine.py", line 3', 'File "<working folder>/mine.py", line 3'),
        ("--jar={home}/bin/solver.jar", "--jar=<home>/bin/solver.jar"),
        ("{home}/study2/a:{home}", "<home>/study2/a:<home>"),
        ("cannot open '/scratch/ada/x.tim'", "cannot open '<elsewhere>/x.tim'"),
        ("-I/opt/ada/include file:///srv/ada/a", "-I<elsewhere>/include file://<elsewhere>/a"),
    ],
)
def test_an_absolute_path_keeps_no_name_of_its_user(home, text, stored):
    assert without_paths(text.format(home=home)) == without_paths(stored) == stored


@pytest.mark.parametrize(
    "text", ["3/4/5 moves/s", "conf/a/b.yaml", "../a/b", "https://example.org/a/b", "{output}/a/b"]
)
def test_other_text_stays(text):
    assert without_paths(text) == text


def test_a_path_in_the_working_folder_can_be_restored_elsewhere(home):
    stored = {"command": [without_paths(f"{home}/study/solver")]}
    assert with_paths(stored, Path("/moved")) == {"command": ["/moved/solver"]}


def test_an_instance_is_found_again_from_the_output_folder(home, monkeypatch):
    record = publishable(next(read_records(Path(__file__).with_name("format_1"))))
    assert record.provenance.host.startswith("machine-") and publishable(record) == record
    (home / "study/demo1.tim").touch()
    monkeypatch.chdir("/")
    assert list(instance_places(record.instance, home / "study/results/a")) == [
        home / "study/demo1.tim"
    ]
