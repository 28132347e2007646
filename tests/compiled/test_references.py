"""Our named tuples reach compiled code by address, and behave as they did by value."""

import sys
from typing import NamedTuple

import numba
import numpy as np

from etp_exp.compiled.bits import Lists, item
from etp_exp.compiled.jit import Fields, by_reference, fields, kernel
from etp_exp.compiled.references import Reference

LISTS = Lists(np.array([0, 1, 3], np.uint32), np.array([7, 8, 9], np.uint32))


def test_only_our_own_tuples_of_arrays_are_passed_by_address():
    class Theirs(Lists): ...

    assert isinstance(numba.typeof(LISTS), Reference)
    assert not isinstance(numba.typeof(Theirs(*LISTS)), Reference)
    assert numba.typeof(LISTS) != numba.typeof(LISTS._replace(items=np.zeros(3)))


def test_a_users_function_can_take_one_within_a_tuple_and_return_it():
    def last(given):
        lists, row = given
        return lists, item(lists, row, 1)

    for compiled in (kernel(last), numba.njit(last)):
        returned, found = compiled((LISTS, 1))
        assert returned is LISTS
        assert found == 9
        before = sys.getrefcount(LISTS.items)
        compiled((LISTS, 1))
        after = sys.getrefcount(LISTS.items)
        assert before == after


def test_a_users_tuple_is_passed_by_address_if_it_is_marked():
    @by_reference
    class Counter(NamedTuple):
        lists: Lists
        tally: Fields

    @kernel
    def add(counter):
        counter.tally.total += item(counter.lists, 1, 1)

    counter = Counter(LISTS, fields(total=1))
    add(counter)
    assert isinstance(numba.typeof(counter), Reference)
    assert counter.tally.total == 10
