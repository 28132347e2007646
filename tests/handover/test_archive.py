"""A study is archived by its authors, and checked by someone who has none of their files."""

# ruff: noqa: F811 (the fixtures are imported)
import json
import shutil
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

import etp_exp
from etp_exp.cli import main
from etp_exp.datasets import catalogue, generators
from etp_exp.handover.repeating import foreign_code
from etp_exp.records import read_records
from etp_exp.terms import DayCost
from tests.experiment.conftest import lab, without_ray  # noqa: F401
from tests.records.test_folder import RECORD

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


def external_solver(lab, monkeypatch, command):
    """Run the solver of the example by this command."""
    monkeypatch.setattr("etp_exp.experiment.execution.usage._NOISE_SECONDS", 20)  # never starved
    shutil.copytree(EXAMPLES / "external_solver", lab.folder, dirs_exist_ok=True)
    words = [*map(str, command), "{instance}", "{output}", "{seconds}", "{seed}"]
    stage = {"_target_": "etp_exp.algorithms.Executable", "command": words}
    lab.write("conf/algorithm/greedy.yaml", json.dumps({"stages": {"program": stage}}))
    grid = "+experiment=greedy_vs_e2sa", "algorithms=greedy", "instances=roomy1", "seeds=1"
    assert main([*grid, "budget.seconds=20", "mlflow=false"]) == 0


def launcher(file, remark):
    file.parent.mkdir(exist_ok=True)
    file.write_text(f'#!/bin/sh\n# {remark}\nexec {sys.executable} "$@"\n')
    file.chmod(0o755)
    return file


def manifest(root):
    return json.loads((root / "archive.json").read_text())


def test_a_solver_is_repeated_by_the_readers_own_interpreter(
    lab, hand_over, monkeypatch, tmp_path, caplog
):
    theirs = launcher(tmp_path / "opt/snake", "the authors' build")
    external_solver(lab, monkeypatch, [theirs, lab.folder / "greedy.py"])
    root = hand_over("results/greedy_vs_e2sa")
    assert manifest(root)["programs"] == ["snake"] and "snake" in (root / "README.md").read_text()
    assert '"./greedy.py"' in (root / "conf/algorithm/greedy.yaml").read_text()

    theirs.unlink()
    ours = launcher(tmp_path / "bin/snake", "the reader's build")
    monkeypatch.setenv("PATH", str(ours.parent), prepend=":")
    assert etp_exp.repeat(first_record(root), trust=True).outcome.feasible
    assert "not the one that made the record" in caplog.text


def test_a_solver_outside_the_working_folder_is_declared(lab, hand_over, monkeypatch, tmp_path):
    script = shutil.copy(EXAMPLES / "external_solver/greedy.py", tmp_path / "far.py")
    external_solver(lab, monkeypatch, ["python3", script])
    gaps = manifest(hand_over("results/greedy_vs_e2sa"))["cannot_be_repeated"]
    assert "far.py" in gaps["greedy"] and str(tmp_path) not in gaps["greedy"]


def test_a_solver_that_was_changed_after_its_runs_is_declared(lab, hand_over, monkeypatch):
    external_solver(lab, monkeypatch, ["python3", "greedy.py"])
    with (lab.folder / "greedy.py").open("a") as file:
        file.write("EDITED = 1\n")
    gaps = manifest(hand_over("results/greedy_vs_e2sa"))["cannot_be_repeated"]
    assert "changed after the runs" in gaps["greedy"]


@pytest.mark.parametrize("revision, reason", [("1+3fa2c1b", "checkout"), ("0", "other revisions")])
def test_a_built_in_method_that_the_reader_lacks_is_declared(
    lab, hand_over, monkeypatch, revision, reason
):
    with monkeypatch.context() as patch:
        patch.setattr("etp_exp.experiment.revisions.revision", lambda method, module: revision)
        lab.forget_modules()
        assert lab.run("algorithms=tssp", "seeds=1", "mlflow=false") == 0
    lab.forget_modules()
    assert reason in manifest(hand_over("results/trial"))["cannot_be_repeated"]["tssp"]


def run_with_staff_from(lab, file):
    """A type whose `read` opens a second file, which the dataset's options name."""
    shutil.copytree(EXAMPLES / "own_problem", lab.folder, dirs_exist_ok=True)
    lab.write(
        "staffed.py",
        "from pathlib import Path\nfrom invigilation import Invigilation\n"
        "class Staffed(Invigilation):\n"
        "    @classmethod\n"
        "    def read(cls, path, staff):\n"
        "        return cls(tuple(Path(staff).read_text().split()), super().read(path).exams)\n",
    )
    lab.write(file, "Ann Bob Cy")
    options = f"type: staffed.Staffed\nfolder: ../../exams\noptions: {{staff: {file}}}"
    lab.write("conf/dataset/exam_weeks.yaml", options)
    assert main(["+experiment=rota", "seeds=1", "budget.iterations=20", "mlflow=false"]) == 0


def test_a_file_that_a_types_options_name_is_found_from_any_folder(lab, hand_over):
    run_with_staff_from(lab, "data/staff.txt")
    root = hand_over("results/rota")
    assert etp_exp.verify(root) == []
    assert etp_exp.repeat(first_record(root), trust=True).outcome
    sys.modules.pop("staffed")


def test_such_a_file_may_lie_outside_the_working_folder(lab, tmp_path):
    run_with_staff_from(lab, tmp_path / "staff.txt")
    assert etp_exp.verify("results/rota") == []


def test_an_archive_has_the_config_of_a_study_that_is_named_otherwise(lab, hand_over):
    assert lab.run("mlflow=false") == 0
    text = (lab.folder / "conf/experiment/trial.yaml").read_text()
    lab.write("conf/experiment/second.yaml", f"{text}name: paper\nreuse: results/trial\n")
    assert main(["+experiment=second", "--config-dir=conf", "mlflow=false"]) == 0
    root = hand_over("results/paper")
    assert [file.stem for file in root.glob("conf/experiment/*")] == ["second"]


def test_the_readme_repeats_a_run_that_ended(lab, hand_over):
    assert lab.run("algorithms=toy,bad", "set.bad.act.how=raise", "mlflow=false") == 1
    root = hand_over("results/trial")
    readme = (root / "README.md").read_text()
    assert [r.status for r in read_records(root / "results") if r.id in readme] == ["ok"]


def test_an_instance_that_an_earlier_generator_made_is_found(lab, monkeypatch):
    recipe = "generate: {made: {format: tim, seed: %d, events: 20, rooms: 2, students: 9}}"
    lab.write("conf/dataset/tiny.yaml", recipe % 1)
    assert lab.run("algorithms=tssp", "instances=made", "seeds=1", "mlflow=false") == 0
    lab.write("conf/dataset/tiny.yaml", recipe % 2)
    assert etp_exp.verify(lab.output) == []


def test_an_instance_behind_a_login_is_named_and_found_in_the_data_folder(
    lab, hand_over, monkeypatch, tmp_path
):
    name = min(catalogue.known_by_name("itc2019"))
    file = tmp_path / f"data/itc2019/{name}.xml"
    file.parent.mkdir(parents=True)
    monkeypatch.setenv("ETP_DATA", str(tmp_path / "data"))
    generators.generate("itc2019", file)
    lab.write(f"mine/{name}.xml", file.read_text())
    lab.write("conf/dataset/tiny.yaml", "folder: ../../mine")
    lab.write(
        "idle.py",
        "from etp_exp.kit import BaseProblem, Stage\n"
        "class Idle(Stage):\n"
        "    solves = BaseProblem\n"
        "    def __call__(self, problem, solution, run):\n"
        "        return solution\n",
    )
    lab.write("conf/algorithm/toy.yaml", "stages: {idle: {_target_: idle.Idle}}")
    assert lab.run(f"instances={name}", "seeds=1", "mlflow=false") == 0
    root = hand_over("results/trial")
    assert f"without a login: itc2019/{name}" in (root / "README.md").read_text()
    assert not list(root.glob("instances/*")) and etp_exp.verify(root) == []


def test_from_another_folder_verify_says_how_to_find_the_checker(lab, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "path", list(sys.path))
        run_example(lab, "own_problem", "+experiment=rota", "seeds=1", "budget.iterations=20")
    lab.forget_modules()
    monkeypatch.chdir(tmp_path)
    assert "--config-dir" in etp_exp.verify(lab.folder / "results/rota")[0]
    assert etp_exp.verify(lab.folder / "results/rota", config_dirs=[lab.folder / "conf"]) == []


def test_without_trust_no_module_of_an_archive_can_be_imported(lab, hand_over):
    assert lab.run("algorithms=tssp", "seeds=1", "mlflow=false") == 0
    root = hand_over("results/trial")
    record = Path(first_record(root))  # its instance can then be found only by the config
    record.write_text(record.read_text().replace("instances/tiny/one.tim", "moved.tim"))
    assert etp_exp.repeat(record).outcome
    assert not any(entry.startswith(str(root)) for entry in sys.path)


def test_a_checker_in_a_script_is_declared(lab, hand_over, monkeypatch):
    late = DayCost("late", lambda busy: busy[-1], who="students")
    monkeypatch.setattr(sys.modules["__main__"], "late", late, raising=False)
    lab.write("conf/dataset/tiny.yaml", "folder: ../../instances\nterms: [__main__.late]")
    assert lab.run("seeds=1", "mlflow=false") == 0
    assert "nobody can verify" in manifest(hand_over("results/trial"))["cannot_be_repeated"]["toy"]


@pytest.mark.parametrize(
    ("kind", "target", "is_ours"),
    [
        ("xhstt", "etp_exp.xhstt.SchoolAnnealing", True),
        ("xhstt", "etp_exp.xhstt.auto.stage.GuidedAnnealing", True),
        ("itc2019", "etp_exp.itc2019.annealing.PlainAnnealing", True),
        ("xhstt", "etp_exp.xhstt.HighSchool", False),
        ("xhstt", "school_lahc.LateAcceptance", False),
    ],
)
def test_our_stages_for_xhstt_and_itc2019_need_no_trust(kind, target, is_ours):
    record = replace(
        RECORD,
        instance=replace(RECORD.instance, options={"type": kind}),
        algorithm=replace(RECORD.algorithm, stages={"search": {"_target_": target}}),
    )
    assert foreign_code(record) == ([] if is_ours else [target])
