import openpyxl
import pytest

from etp_exp import InputError, read
from etp_exp.cli import main
from etp_exp.formats import content_hash
from etp_exp.formats.college.columns import CHOICES, DECLARED_IN, SHEETS
from etp_exp.paths import EXAMPLE_SCHOOL


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "mine.xlsx"
    assert main(["template", str(path)]) == 0
    return path


def test_it_is_the_example_school_and_reads_without_a_warning(template, caplog):
    assert len(read(template).events) == 39 and not caplog.text
    assert content_hash(template) == content_hash(EXAMPLE_SCHOOL)


def test_every_column_has_a_note_and_every_choice_a_drop_down_list(template):
    book = openpyxl.load_workbook(template)
    for name, columns in SHEETS.items():
        headings = {cell.value: cell for cell in book[name][1]}
        assert set(headings) == set(columns.names) and book[name].max_row > 1
        for column, cell in headings.items():
            assert cell.comment.text
            rules = book[name].data_validations.dataValidation
            sources = [rule.formula1 for rule in rules if cell.offset(1).coordinate in rule]
            assert all(len(source) <= 255 for source in sources)  # Excel's limit
            if (name, column) in CHOICES:
                offered = book["#choices"][sources[0].split("!")[1]]
                assert tuple(row[0].value for row in offered) == CHOICES[name, column]
            for sheet in DECLARED_IN.get((name, column), ()):
                assert f"'{sheet}'!$A$2" in sources[0]
                assert book[sheet]["A1"].value == SHEETS[sheet].required[0]


def test_a_file_is_replaced_only_when_asked(tmp_path, capsys):
    (path := tmp_path / "mine.xlsx").write_text("mine")
    assert main(["template", str(path)]) == main(["template", str(tmp_path / "mine.csv")]) == 2
    assert path.read_text() == "mine" and "add --force" in capsys.readouterr().err
    assert main(["template", str(path), "--force", "--empty"]) == 0
    with pytest.raises(InputError, match="events"):
        read(path)
