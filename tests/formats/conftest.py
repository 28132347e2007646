import shutil
from pathlib import Path

import pytest

from etp_exp.datasets.generators import generate

EXAMPLE = Path(__file__).parents[2] / "examples" / "college"


@pytest.fixture
def college(tmp_path):
    """A copy of the example college, free to be edited."""
    return Path(shutil.copytree(EXAMPLE, tmp_path / "college"))


@pytest.fixture
def sample(tmp_path):
    """Write a tiny instance of a format. Gives its path and that of its planted timetable."""
    sizes = {
        "tim": {"events": 12, "rooms": 2, "students": 6, "availability": True, "precedence": True},
        "carter": {"events": 8, "students": 12, "periods": 5},
        "exam": {"events": 10, "students": 15, "periods": 6, "rooms": 2},
        "ctt": {"events": 12, "periods": 6, "days": 2, "curricula": 3},
        "college": {"events": 12, "students": 10, "periods": 10, "days": 2},
    }
    return lambda format: generate(format, tmp_path / "sample", **sizes[format])


@pytest.fixture
def edit():
    """Replace the first occurrence of a text in a file."""

    def replace(path, old, new):
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")

    return replace


@pytest.fixture
def essence():
    """All that a problem says, in a form that compares with ==."""

    def of(p):
        arrays = [
            *(p.events.size, p.events.length, p.events.exclusive, p.periods.day),
            *(p.rooms.capacity, p.rooms.open, p.domains.periods, p.domains.rooms),
            *(p.participants.attendance.toarray(), p.participants.students),
            *p.graph.relations.values(),
        ]
        names = p.events.names, p.periods.names, p.rooms.names
        return names, repr(p.objective), [array.tolist() for array in arrays]

    return of
