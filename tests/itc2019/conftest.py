from pathlib import Path

import pytest

import etp_exp


@pytest.fixture(scope="session")
def cases():
    """A small made-up instance with all 19 types of distribution, and six random timetables."""
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def every_type(cases):
    return etp_exp.read(cases / "every-type.xml")
