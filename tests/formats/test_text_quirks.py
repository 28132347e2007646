import pytest

from etp_exp import InputError, read, read_timetable, write_timetable
from etp_exp.formats import content_hash, instance_files, parse_timetable

QUIRKS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("quirk", QUIRKS)
@pytest.mark.parametrize("format", ["tim", "carter", "exam", "ctt"])
def test_files_read_the_same_however_they_were_saved(sample, essence, format, quirk):
    path, solution = sample(format)
    problem, digest = read(path), content_hash(path)
    timetable = read_timetable(problem, solution)
    for file in [*instance_files(path), solution]:
        if file.suffix == ".periods" and quirk == "utf-16 unmarked":
            continue  # without a mark, two digits are too few to tell their encoding
        file.write_bytes(QUIRKS[quirk](file.read_text()))
    assert essence(read(path)) == essence(problem)
    assert content_hash(path) == digest
    assert read_timetable(problem, solution) == timetable


@pytest.mark.parametrize("format", ["tim", "carter", "exam", "ctt"])
def test_extensions_may_be_in_upper_case(sample, essence, format):
    path, _ = sample(format)
    clean = essence(read(path))
    for file in instance_files(path):
        file.rename(file.with_suffix(file.suffix.upper()))
    assert essence(read(path.with_suffix(path.suffix.upper()))) == clean


@pytest.mark.parametrize("format", ["tim", "carter", "exam", "college"])
def test_a_written_timetable_reads_back_with_its_unplaced_events(sample, format, tmp_path):
    path, solution = sample(format)
    problem = read(path)
    timetable = read_timetable(problem, solution)
    timetable.period[1] = timetable.room[1] = -1
    write_timetable(problem, timetable, tmp_path / "new" / "out")
    assert read_timetable(problem, tmp_path / "new" / "out") == timetable
    assert [file.name for file in (tmp_path / "new").iterdir()] == ["out"]


def test_a_timetable_that_cannot_be_written_leaves_nothing_behind(sample, tmp_path):
    path, solution = sample("tim")
    problem = read(path)
    (tmp_path / "folder").mkdir()
    before = set(tmp_path.iterdir())
    with pytest.raises(InputError, match="folder: cannot be written"):
        write_timetable(problem, read_timetable(problem, solution), tmp_path / "folder")
    assert set(tmp_path.iterdir()) == before


def test_a_mistyped_file_name_gets_the_nearest(sample):
    path, _ = sample("tim")
    with pytest.raises(InputError, match=r"no such file; did you mean 'sample\.tim'"):
        read(path.with_name("sampel.tim"))


def test_a_binary_file_is_not_taken_for_text(tmp_path):
    (tmp_path / "a.tim").write_bytes(bytes(range(256)))
    with pytest.raises(InputError, match="not a text file"):
        read(tmp_path / "a.tim")


@pytest.mark.parametrize("format", ["tim", "exam", "ctt"])
def test_a_solution_that_counts_from_1_is_told_so(sample, format, caplog):
    problem = read(sample(format)[0])
    last, events = len(problem.periods), len(problem.events)
    text = "c0 r0 1 1\nc0 r0 2 3\n" if format == "ctt" else f"{last}; 0  # late\n" * events
    try:
        parse_timetable(problem, text)
    except InputError as error:
        said = str(error)
    else:
        said = caplog.text
    assert "the file seems to count from 1, but" in said
