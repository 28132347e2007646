import shutil

import pytest

from etp_exp import InputError, read
from etp_exp.cli import main
from tests.experiment.conftest import lab  # noqa: F401

pytestmark = pytest.mark.usefixtures("lab")


def test_a_catalogue_name_brings_its_datasets_options(data, monkeypatch):
    monkeypatch.setenv("ETP_DATA", str(data))
    assert read("socha/easy01").source.samefile(data / "socha/easy01.tim")
    assert read("lewis/small_1").goal == "feasibility"
    assert read("lewis/small_1", goal="cost").goal == "cost"
    assert read("itc2007_cb/comp01", formulation="UD4").source.suffix == ".ectt"


def test_a_users_dataset_has_names_too_and_a_file_comes_first(capsys):
    assert len(read("tiny/two").events) == 42
    assert main(["describe", "tiny/one"]) == 0 and "41" in capsys.readouterr().out
    shutil.copytree("conf", "tiny/two")
    with pytest.raises(InputError, match="tiny/two"):
        read("tiny/two")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("socha/medium1", "did you mean 'medium01'"),
        ("sohca/medium01", "did you mean 'socha'"),
        ("socha/medium01.tim", "socha/medium01.tim: no such"),
        (3, "a path or a name"),
    ],
)
def test_a_wrong_name_gets_the_nearest(name, message):
    with pytest.raises(InputError, match=message):
        read(name)
