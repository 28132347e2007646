"""Any input gives a result or an InputError: never another exception."""

import os
import random
import re
import zipfile

import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable
from etp_exp.datasets.generators import generate
from etp_exp.formats import (
    content_hash,
    format_timetable,
    instance_files,
    is_synthetic,
    parse_timetable,
)
from etp_exp.problem.diagnosis import blockers, impossibilities
from etp_exp.problem.statistics import describe

ROUNDS = int(os.environ.get("ETP_FUZZ_ROUNDS", "100"))
WORDS = [
    *(b"", b"0", b"1", b"2", b"-1", b"-", b"45", b"1.5", b"1e9", b"999999999", b"9" * 5000),
    *(b",", b";", b'"', b"\n", b"\t", b"[", b"]", b":", b"#", b"'=", b"\0", b"\x1c", b"\xff\xfe"),
    *("é٣²\u2028".encode(), b"[Rooms:0]", b"AFTER", b"END.", b"event", b"Mon", b"before", b"\x81"),
]


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 5])):
        parts = re.split(rng.choice([rb"(\w+)", rb"(.*\n)", rb"(?s)(.)"]), data)
        at = rng.randrange(len(parts)) | 1
        change = [rng.choice(WORDS)], [], parts[at : at + 1] * 2, [rng.choice(parts)], None
        new = rng.choice(change)
        data = b"".join(parts[:at] if new is None else parts[:at] + new + parts[at + 1 :])
    return data


def exercise(path, solution):
    """Use an instance as the commands do, and say whether it was accepted."""
    try:
        problem = read(path)
        content_hash(path)
        assert is_synthetic(path) == problem.synthetic
        describe(problem)
        impossibilities(problem)
        empty = Timetable.empty(len(problem.events))
        assert parse_timetable(problem, format_timetable(problem, empty)) == empty
        timetable = read_timetable(problem, solution)
        check(problem, timetable)
        blockers(problem, timetable)
    except InputError as error:
        assert str(path.parent) in str(error)
        return False
    return True


@pytest.mark.parametrize("format", ["tim", "carter", "exam", "ctt", "college"])
def test_damaged_text_files_give_a_problem_or_a_clear_error(sample, format):
    path, solution = sample(format)
    rng, outcomes = random.Random(1), set()
    files = [*instance_files(path), solution]
    for _ in range(ROUNDS):
        file = rng.choice(files)
        clean = file.read_bytes()
        file.write_bytes(mutated(clean, rng))
        outcomes.add(exercise(path, solution))
        file.write_bytes(clean)
    assert outcomes == {True, False}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("format", ["tim", "carter", "exam", "ctt", "college"])
def test_damaged_solutions_give_a_verdict_or_a_clear_error(sample, format, encoding):
    path, solution = sample(format)
    problem, clean = read(path), solution.read_text().encode(encoding)
    rng, outcomes = random.Random(1), set()
    for _ in range(ROUNDS):
        solution.write_bytes(mutated(clean, rng))
        try:
            timetable = read_timetable(problem, solution)
        except InputError as error:
            assert str(solution) in str(error)
            outcomes.add(False)
        else:
            check(problem, timetable)
            outcomes.add(True)
    assert outcomes == {True, False}


def test_damaged_workbooks_give_a_problem_or_a_clear_error(tmp_path):
    path, solution = generate("college", tmp_path / "a.xlsx", events=5, students=4, periods=5)
    with zipfile.ZipFile(path) as book:
        members = {name: book.read(name) for name in book.namelist()}
    rng, outcomes = random.Random(1), set()
    for _ in range(ROUNDS // 5):
        victim = rng.choice(list(members))
        with zipfile.ZipFile(path, "w") as book:
            for name, data in members.items():
                book.writestr(name, mutated(data, rng) if name == victim else data)
        if rng.random() < 0.2:
            path.write_bytes(mutated(path.read_bytes(), rng))
        outcomes.add(exercise(path, solution))
    assert outcomes == {True, False}
