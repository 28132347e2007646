import pytest

from tests.release.pins import rows, run_again


@pytest.mark.parametrize("pin", rows("pins.csv"), ids="{0[algorithm]}-{0[problem]}".format)
def test_a_seed_gives_the_pinned_timetable(pin):
    assert run_again(pin) == pin
