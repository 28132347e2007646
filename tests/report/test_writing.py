import csv
import io
import os
import re
import shutil
import subprocess
import sys
from html import unescape

import pytest
from rich.console import Console

from etp_exp.cli import main
from etp_exp.records import BudgetInfo
from etp_exp.report import print_findings, print_results, write_report
from etp_exp.report.collecting import collect
from etp_exp.report.settings import PLOTS, Settings
from etp_exp.report.verdict import summarise
from tests.report.fabricated import FAILED, MISSING, ODD, SCRIPT, sample, write

_INSTANT = {"seconds": 0, "seconds_to_best": 0, "trajectory": {"seconds": []}}


@pytest.fixture
def report(odd_report):
    return odd_report


def compile_latex(program, folder):
    """The text of the PDF, none of which may stick out of a page."""
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.findall("Overfull.*|Float too large.*|Missing character.*", done.stdout)
    command = [program("pdftotext"), "-layout", "report.pdf", "-"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_every_table_comes_in_three_formats_and_every_kind_of_plot_as_a_pdf(report):
    tables = {file.stem for file in report.glob("*.md")}
    assert {"report_2", "results_d_e", "ranks_d_e", "protocol"} <= tables
    assert all((report / f"{name}.{kind}").exists() for name in tables for kind in ("tex", "csv"))
    for kind in set(PLOTS) - {"sweep"}:
        assert next(report.glob(f"{kind}_*.pdf")).read_bytes().startswith(b"%PDF")


def test_no_table_shows_nan(report):
    for file in [*report.glob("*.md"), *report.glob("*.csv")]:
        assert not re.search(r"(?i)\b(nan|inf|none)\b", file.read_text()), file


@pytest.mark.system
def test_latex_compiles_and_prints_names_as_they_are(report, program):
    text = "".join(compile_latex(program, report).split())
    assert "".join(ODD.split()) in text
    assert "_β[U+4E2D]" in text
    assert (
        text.index("Summary") < text.index("Meanranks") < text.index("Caveats") < text.index("†1‡1")
    )


def test_html_has_the_failures_and_the_provenance(report):
    page = (report / "index.html").read_text()
    assert "MemoryError: over 8000 MB" in page
    assert "code c0ffee0" in page


def test_markdown_keeps_names_as_text(report):
    from markdown_it import MarkdownIt

    html = MarkdownIt().enable("table").render((report / "results_d_e.md").read_text())
    assert unescape(re.findall("<th [^>]*>(.*)</th>", html)[1]) == ODD


def test_csv_has_a_column_for_each_figure_and_no_formula(report):
    with (report / "results_d_e.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["Instance"] for row in rows] == ["[x]", f"'{ODD}", "*z"]
    assert float(rows[0][f"'{ODD} mean"]) == 17 / 3
    assert (rows[2][f"{SCRIPT} mean"], rows[2][f"{SCRIPT} infeasible"]) == ("", "3")


def test_the_summary_cuts_no_figure_short_and_keeps_names_as_text(report):
    console = Console(file=io.StringIO(), width=80)
    results = collect(report.parent)
    print_results(results, console)
    print_findings(summarise(results, Settings()), console)
    for expected in (ODD, "3 (5.7)", "4 (4.0) †1 ‡1", "8 (8.7)", "unfinished: 8 of 36 runs"):
        assert expected in console.file.getvalue()


@pytest.mark.system
def test_60_instances_and_10_algorithms_fit_the_pages(tmp_path, program):
    samples = [
        sample(f"algorithm_{a}", f"instance_{i}", [100_000 + 100 * i + a], dataset="wide")
        for i in range(60)
        for a in range(10)
    ]
    text = compile_latex(program, write_report(write(tmp_path, *samples), plots=False))
    assert all(f"{100_000 + 100 * i + a}.0)" in text for i in range(60) for a in range(10))


@pytest.mark.parametrize(
    ("results", "options", "cell", "headline"),
    [
        ([MISSING], {}, "–<sup>§1</sup>", "no verdict yet"),
        ([FAILED, FAILED], {}, "–<sup>‡2</sup>", "no run is feasible."),
        ([-1, -1], {}, "–<sup>†2</sup>", "no run is feasible."),
        ([0, 0], _INSTANT, r"**0 (0.0)**<sup>\*</sup>", "a and b are level"),
        ([3, 4], {"budget": BudgetInfo(None, iterations=1000)}, "**3 (3.5)**", "a and b are level"),
    ],
)
def test_runs_with_little_to_show_give_a_true_report(tmp_path, results, options, cell, headline):
    folder = write_report(write(tmp_path, *(sample(n, "x", results, **options) for n in "ab")))
    assert f"| x | {cell} | {cell} |" in (folder / "results_socha.md").read_text()
    assert f"socha: {headline}" in (folder / "index.html").read_text()


def test_a_page_that_would_be_too_large_links_to_its_plots(tmp_path, monkeypatch):
    monkeypatch.setattr("etp_exp.report.render.pages._PICTURE_BYTES", 0)
    page = (write_report(write(tmp_path, sample("a", "x", [1]))) / "index.html").read_text()
    assert "<img alt" not in page and 'href="convergence_socha.pdf"' in page


def test_a_new_report_removes_its_old_files_and_no_others(tmp_path):
    folder = write_report(write(tmp_path, sample("a", "x", [1], dataset="old")), plots=False)
    (folder / "mine.tex").write_text("kept")
    write_report(write(tmp_path, sample("a", "x", [1], dataset="new")), plots=False)
    assert [file.name for file in folder.glob("results_*.tex")] == ["results_new.tex"]
    assert (folder / "mine.tex").read_text() == "kept"


def test_the_command_merges_folders_takes_options_and_ends_with_the_verdict(tmp_path, capsys):
    folders = [str(write(tmp_path / name, sample(name, "x", [1, 2, 6]))) for name in "ab"]
    options = ["--statistics", "sd,median", "--test", "student", "--baseline", "b", "--no-plots"]
    assert main(["report", *folders, "--out", str(tmp_path / "out"), *options]) == 0
    assert capsys.readouterr().out.rstrip().endswith("The test needs 4 seeds.")
    assert "| 2.6 | 2.0 |" in (tmp_path / "out/results_socha.md").read_text()
    assert "Student's t-test" in (tmp_path / "out/tests_socha_a_vs_b.md").read_text()
    assert "../b/solutions/" in (tmp_path / "out/runs.csv").read_text()


def test_the_command_names_bad_input(tmp_path, capsys):
    folder = str(write(tmp_path, sample("e2sa", "x", [1])))
    for words, message in [
        ([], "name a folder"),
        ([folder, "--baseline", "e2as"], "did you mean 'e2sa'"),
        ([folder, "--no-plots", "--out", f"{folder}/plan.json"], "cannot write the report"),
    ]:
        assert main(["report", *words]) == 2
        assert message in capsys.readouterr().err


def test_the_command_reads_an_mlflow_experiment_afresh_each_time(tmp_path, monkeypatch):
    for cost in (11, 12):
        runs = sample("a", "x", [cost], parameters=cost)
        monkeypatch.setattr(
            "etp_exp.experiment.tracking.download_records",
            lambda name, folder, runs=runs: write(folder, runs, plan=False),
        )
        assert main(["report", "--mlflow", "trial", "--out", str(tmp_path), "--no-plots"]) == 0
        assert f"| x | {cost} ({cost}.0) |" in (tmp_path / "results_socha.md").read_text()


def test_a_note_gets_its_table_with_or_without_published_figures(tmp_path):
    notes = {"discovered_constraints": 21}
    quoted = sample("a", "exam_comp_set3", [9], dataset="itc2007_exam", notes=notes)
    folder = write_report(write(tmp_path, quoted, sample("a", "x", [9], notes=notes)), plots=False)
    assert "| 21 | 19 |" in (folder / "discovered_constraints_itc2007_exam.md").read_text()
    assert "| x | 21 |" in (folder / "discovered_constraints_socha.md").read_text()


def report_into(out, *words):
    return main(["report", str(out.parent / "results"), "--no-plots", "--out", str(out), *words])


@pytest.fixture
def paper(tmp_path):
    write(tmp_path / "results", sample("a", "x", [1]), sample("b", "x", [2]))
    (tmp_path / "paper").mkdir()
    return tmp_path / "paper"


@pytest.mark.parametrize("name", ["report.tex", "index.html", "runs.csv", "results_socha.tex"])
@pytest.mark.parametrize("over_ours", [False, True])
def test_out_replaces_no_file_of_the_users(paper, capsys, name, over_ours):
    if over_ours:
        assert report_into(paper) == 0
    (paper / name).write_text("mine")
    before = {file: file.read_bytes() for file in paper.iterdir()}
    assert report_into(paper, "--algorithms", "a") == 2
    assert f"would replace {name}" in capsys.readouterr().err
    assert {file: file.read_bytes() for file in paper.iterdir()} == before


def test_out_deletes_no_table_that_the_user_has_edited_and_writes_through_no_link(paper):
    assert report_into(paper) == 0
    (paper / "tests_socha_b_vs_a.tex").write_text("mine")
    assert report_into(paper, "--algorithms", "a") == 0
    assert [file.read_text() for file in paper.glob("tests_*")] == ["mine"]
    (paper / "report.tex").unlink()
    (paper / "report.tex").symlink_to("thesis.tex")
    assert report_into(paper, "--algorithms", "a") == 2
    assert not (paper / "thesis.tex").exists()


def test_a_stored_report_whose_manifest_has_no_checksums_is_replaced(paper):
    for name in ("report.tex", "results_gone.tex", "runs.csv"):
        (paper / name).write_text("old")
    (paper / ".written").write_text("report.tex\nresults_gone.tex\n")
    assert report_into(paper) == 0
    assert not [file for file in paper.iterdir() if file.read_text() == "old"]


def test_a_report_does_not_replace_the_runs_csv_that_it_reads(paper):
    assert report_into(paper) == 0
    runs = (paper / "runs.csv").read_text()
    assert main(["report", str(paper / "runs.csv"), "--out", str(paper), "--algorithms", "a"]) == 2
    assert (paper / "runs.csv").read_text() == runs


def test_a_copy_elsewhere_gives_the_same_tables_byte_for_byte(report, tmp_path):
    copy = shutil.copytree(report.parent, tmp_path / "else where", copy_function=shutil.copy)
    shutil.rmtree(copy / "report")
    elsewhere = {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo", "LC_ALL": "C", "COLUMNS": "40"}
    command = [sys.executable, "-m", "etp_exp", "report", ".", "--no-plots"]
    subprocess.run(command, cwd=copy, env=os.environ | elsewhere, check=True, capture_output=True)
    tables = [
        file.with_suffix(end) for file in report.glob("*.md") for end in (".tex", ".md", ".csv")
    ]
    for file in [*tables, report / "runs.csv"]:
        assert (copy / "report" / file.name).read_bytes() == file.read_bytes(), file.name
