import pytest

from etp_exp.config.validation import Text, coerce


@pytest.mark.parametrize(
    ("hint", "expected"), [(int, 10), (float | None, 10.0), (Text, "010"), (int | str, "010")]
)
def test_leading_zeros_make_a_number_only_where_no_name_can_stand(hint, expected):
    assert repr(coerce("key", "010", hint)) == repr(expected)
