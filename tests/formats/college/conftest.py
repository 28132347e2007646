import pytest

from etp_exp import read

_SHEETS = {
    "periods.csv": "day,period\n"
    + "".join(
        f"{day},{hour:02}:00\n" for day in ("Mon", "Tue", "Wed", "Thu") for hour in (8, 9, 10)
    ),
    "lecturers.csv": "lecturer\nL1\nL2\n",
    "events.csv": "event,lecturers\nALG1,L1\nGEO1,L1\n",
}


@pytest.fixture
def small(tmp_path):
    """Read a small college. Files are given by name, or as CSV by keyword; None leaves one out."""

    def make(files=(), **sheets):
        given = _SHEETS | dict(files) | {f"{name}.csv": text for name, text in sheets.items()}
        for name, text in given.items():
            if text is not None:
                (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read(tmp_path)

    return make
