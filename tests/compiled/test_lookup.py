import gc

import pytest

from etp_exp.compiled.jit import kernel
from etp_exp.compiled.lookup import look_up, memo


@kernel
def value(lookup, key):
    return look_up(lookup, key)


def test_a_memo_calls_its_function_once_for_each_key_and_keeps_it_alive():
    asked = []
    lookup = memo(lambda key: asked.append(key) or key * 3, owner=set())
    gc.collect()
    assert [value(lookup, key) for key in (0, 2**60, 0, 2**60)] == [0, 3 * 2**60] * 2
    assert asked == [0, 2**60]


def test_an_exception_leaves_the_kernel_and_nothing_is_remembered():
    lookup = memo(lambda key: 1 // key, owner=set())
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            value(lookup, 0)
