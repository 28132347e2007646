"""A study is archived by its authors, and checked by someone who has none of their files."""

# ruff: noqa: F811 (the fixtures are imported)
import json
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
from etp_exp.records import read_records
from tests.experiment.conftest import lab, without_ray  # noqa: F401

EXAMPLES = Path(__file__).parents[2] / "examples"
pytestmark = pytest.mark.usefixtures("without_ray")


@pytest.fixture
def hand_over(lab, tmp_path, monkeypatch):
    """Archive an output folder, delete all else, and return the folder that unpacks."""

    def pack(results):
        assert main(["report", results, "--no-plots"]) == 0
        tables = {file.name: file.read_bytes() for file in Path(results).glob("report/*.tex")}
        assert main(["archive", results, "--out", str(tmp_path / "study.zip")]) == 0
        lab.forget_modules()
        monkeypatch.chdir(tmp_path)
        shutil.rmtree(lab.folder)
        zipfile.ZipFile("study.zip").extractall("referee")
        root = tmp_path / "referee/study"
        archived = {file.name: file.read_bytes() for file in root.glob("results/report/*.tex")}
        assert tables and archived == tables
        return root

    monkeypatch.setattr("etp_exp.report.write_report", _tables_only)
    yield pack
    sys.modules.pop("invigilation", None)


def _tables_only(*folders, write=etp_exp.report.write_report, **options):
    return write(*folders, **options | {"plots": False})


def run_example(lab, name, *words):
    shutil.copytree(EXAMPLES / name, lab.folder, dirs_exist_ok=True)
    assert main([*words, "mlflow=false"]) == 0


def first_record(root):
    return str(min((root / "results/runs").iterdir()))


def test_a_users_type_stage_and_instances_travel_with_the_study(lab, hand_over, capsys):
    run_example(lab, "own_problem", "+experiment=rota", "seeds=2", "budget.iterations=200")
    root = hand_over("results/rota")
    for file in filter(Path.is_file, root.rglob("*")):
        assert str(lab.folder).encode() not in file.read_bytes(), file
    assert sorted(file.stem for file in root.glob("conf/*/*")) == ["exam_weeks", "reassign", "rota"]

    assert main(["repeat", first_record(root)]) == 2
    assert "--trust" in capsys.readouterr().err and "invigilation" not in sys.modules
    assert main(["repeat", first_record(root), "--trust"]) == 0
    assert "identical" in capsys.readouterr().out
    assert main(["verify", str(root)]) == 0
    assert "verified: 8 timetables" in capsys.readouterr().out
    assert main(["report", str(root / "results"), "--out", "rebuilt", "--no-plots"]) == 0
    for table in root.glob("results/report/*.tex"):
        assert Path("rebuilt", table.name).read_bytes() == table.read_bytes()


def test_an_external_solver_travels_too_and_needs_trust(lab, hand_over, monkeypatch):
    monkeypatch.setattr("etp_exp.experiment.execution.usage._NOISE_SECONDS", 20)  # never starved
    words = "+experiment=greedy_vs_e2sa", "algorithms=greedy", "instances=roomy1", "seeds=1"
    run_example(lab, "external_solver", *words, "budget.seconds=20")
    root = hand_over("results/greedy_vs_e2sa")
    with pytest.raises(etp_exp.InputError, match=r"the command .*greedy\.py"):
        etp_exp.repeat(first_record(root))
    assert etp_exp.repeat(first_record(root), trust=True).outcome.feasible


def test_a_benchmark_is_named_by_its_checksum_and_not_passed_on(lab, data, hand_over, monkeypatch):
    monkeypatch.setenv("ETP_DATA", str(data))
    assert lab.run("algorithms=tssp", "datasets=socha", "instances=easy01", "mlflow=false") == 0
    root = hand_over("results/trial")
    (benchmark,) = json.loads((root / "archive.json").read_text())["benchmarks"]
    assert benchmark["instance"] == "socha/easy01.tim" and not list(root.rglob("*.tim"))
    assert etp_exp.verify(root) == []
    assert etp_exp.repeat(first_record(root)).outcome  # our own methods need no trust


def test_code_that_was_edited_after_its_runs_is_declared(lab, hand_over, caplog):
    assert lab.run("mlflow=false") == 0
    with (lab.folder / "conf/toys.py").open("a") as file:
        file.write("\nEDITED = 1\n")
    lab.forget_modules()
    root = hand_over("results/trial")
    assert "edited after the runs" in caplog.text
    assert list(json.loads((root / "archive.json").read_text())["cannot_be_repeated"]) == ["toy"]


def test_verify_names_each_record_that_disagrees_and_archive_refuses_them(lab, capsys):
    assert lab.run("seeds=6", "instances=one,two", "mlflow=false") == 0
    assert etp_exp.verify(lab.output) == []
    records = sorted(read_records(lab.output), key=lambda record: record.instance.name)
    files = [lab.output / "runs" / f"{record.id}.json" for record in records]

    def edit(number, change):
        fields = json.loads(files[number].read_text())
        change(fields)
        files[number].write_text(json.dumps(fields))

    edit(0, lambda fields: fields["outcome"].update(cost=3, soft={"single": 3}))
    edit(1, lambda fields: fields.update(seed=99))
    edit(2, lambda fields: fields["outcome"].update(solution="nonsense"))
    (lab.output / records[3].outcome.solution_path).write_text("0 0\n" * 41)
    files[4].write_text("{")
    faults = etp_exp.verify(lab.output)
    assert [sum(file.name in fault for fault in faults) for file in files] == [1] * 5 + [0] * 7
    assert "cost is 3 in the record, but the checker finds" in "".join(faults)

    files[4].unlink()
    assert main(["archive", str(lab.output), "--out", "study.zip"]) == 2
    assert not Path("study.zip").exists()
    shutil.copy("instances/one.tim", "instances/two.tim")
    assert main(["verify", str(lab.output)]) == 1
    assert capsys.readouterr().out.count("its content is not that of the record's instance") == 6
