import hashlib
import shutil
from pathlib import Path

import pytest

from etp_exp import InputError, read
from etp_exp.adapters.instance_file import content_hash
from etp_exp.datasets import catalogue, load_dataset
from etp_exp.datasets.generators import generate


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("etp_exp.datasets.download._download", lambda *_: pytest.fail("download"))


@pytest.fixture
def own(tmp_path):
    """Load a user's dataset from its config text."""

    def load(text):
        (tmp_path / "conf" / "dataset").mkdir(parents=True, exist_ok=True)
        (tmp_path / "conf" / "dataset" / "mine.yaml").write_text(text)
        return load_dataset("mine", [tmp_path / "conf"])

    return load


def test_the_benchmarks_are_listed_in_natural_order_without_their_files(monkeypatch, tmp_path):
    monkeypatch.setenv("ETP_DATA", str(tmp_path))
    counts = {"socha": 11, "itc2002": 20, "itc2007_pe": 24, "lewis": 60, "itc2007_exam": 12}
    for name, count in {**counts, "carter": 13, "carter_periods": 13}.items():
        assert len(load_dataset(name).names()) == count
    assert load_dataset("lewis").names()[:3] == ["big_1", "big_2", "big_3"]


def test_the_catalogue_holds_the_checksum_and_content_hash_of_every_file(data):
    for source in catalogue.sources():
        file = data / source.dataset / source.file
        assert hashlib.sha256(file.read_bytes()).hexdigest() == source.sha256
        slow = source.dataset in ("lewis", "erlangen")
        if file.suffix != ".crs" and (not slow or file.stem in ("small_1", "erlangen2011_2")):
            assert content_hash(file, {}) == source.content_hash


def test_instances_carry_their_goal_and_their_published_divisor(data):
    hec, ute = load_dataset("carter").instances(["hec-s-92", "ute-s-92"])
    assert (hec.benchmark, hec.cost_divisor, ute.cost_divisor) == ("carter/hec-s-92", 2823, 2750)
    (colouring,) = load_dataset("carter_periods").instances(["hec-s-92"])
    assert (colouring.benchmark, colouring.cost_divisor) == ("carter_periods/hec-s-92", None)
    (small,) = load_dataset("lewis").instances(["small_1"])
    assert read(small.path, **small.options).goal == "feasibility"
    assert small.benchmark == "lewis/small_1" and not small.synthetic


def test_only_the_catalogues_content_is_a_benchmark(data, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("ETP_DATA", str(tmp_path))
    (tmp_path / "socha").mkdir()
    text = (data / "socha" / "easy01.tim").read_text()
    for name in ("easy01", "easy02"):
        (tmp_path / "socha" / f"{name}.tim").write_text(text, "utf-16", newline="\r\n")
    same, other = load_dataset("socha").instances(["easy01", "easy02"])
    assert (same.benchmark, other.benchmark) == ("socha/easy01", None)
    assert "easy02.tim differs from the catalogue's" in caplog.text


def test_a_renamed_carter_instance_is_another_problem(data, own, tmp_path):
    for suffix in (".crs", ".stu"):
        shutil.copy(data / "carter" / f"hec-s-92{suffix}", tmp_path / f"yor-f-83{suffix}")
    assert own(f"folder: {tmp_path}").instances()[0].benchmark is None


def test_a_folder_is_a_dataset_in_one_line(own, tmp_path):
    for format, name in [("tim", "a10"), ("carter", "a2"), ("exam", "b"), ("college", "c")]:
        generate(format, tmp_path / "mine" / name, events=10, students=10)
    instances = own("folder: ../../mine").instances()
    assert [i.name for i in instances] == ["a2", "a10", "b", "c"]
    assert [i.synthetic for i in instances] == [False, False, False, True]
    assert all(len(read(i.path, **i.options).events) == 10 for i in instances)
    assert own("folder: ../../mine/c").names() == ["c"]


def test_generated_instances_are_made_once_and_anew_when_their_recipe_changes(own, capsys):
    first, again, other = (
        own(f"generate: {{x: {{format: tim, events: {events}}}}}").instances()[0]
        for events in (10, 10, 11)
    )
    assert first == again and first.hash != other.hash and first.synthetic
    assert capsys.readouterr().err.count("generating") == 2


def test_the_synthetic_colleges_have_the_sizes_of_table_4():
    instances = load_dataset("college_synthetic").instances()
    assert all(i.synthetic and i.benchmark is None for i in instances)
    problems = [read(instance.path) for instance in instances]
    sizes = [(len(p.events), p.participants.students.sum(), len(p.rooms)) for p in problems]
    assert sizes == [(183, 632, 19), (170, 631, 13), (170, 637, 15), (169, 545, 13), (118, 391, 13)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "needs exactly one of"),
        ("foldr: x", "did you mean 'folder'"),
        ("folder: nowhere", "there is no folder"),
        ("folder: ~instances", "there is no folder .*~instances"),
        pytest.param(f"folder: {'x' * 300}", "there is no folder", id="too long a name"),
        ("folder: [", "line 1: did not find"),
        ("benchmark: socha\ngoal: costs", "did you mean 'cost'"),
        ("benchmark: soha", "did you mean 'socha'"),
        ("generate: {x: {format: tim, room: 3}}", "x: .* did you mean 'rooms'"),
        ("generate: {../x: {format: tim}}", "is not a name"),
    ],
)
def test_a_bad_config_is_refused_with_its_file(own, text, message):
    with pytest.raises(InputError, match=rf"mine\.yaml.*{message}"):
        own(text)


def test_mistyped_names_get_the_nearest():
    with pytest.raises(InputError, match="did you mean 'socha'"):
        load_dataset("sohca")
    with pytest.raises(InputError, match="did you mean 'hard01'"):
        load_dataset("socha").instances(["hard1"])


def test_an_instance_from_behind_the_login_is_known_by_its_name_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("ETP_DATA", str(tmp_path))
    (tmp_path / "itc2019").mkdir()
    made_up = Path(__file__).parents[1] / "itc2019/cases/every-type.xml"
    for name in ("agh-fal17", "mine"):
        shutil.copy(made_up, tmp_path / "itc2019" / f"{name}.xml")
    dataset = load_dataset("itc2019")
    assert "mine" not in dataset.names()
    (supplied,) = dataset.instances(["agh-fal17"])
    assert (supplied.benchmark, supplied.unconfirmed) == ("itc2019/agh-fal17", True)
    with pytest.raises(InputError, match=r"after a login\. Save it as .*/pu-proj-fal19\.xml"):
        dataset.instances(["pu-proj-fal19"])
