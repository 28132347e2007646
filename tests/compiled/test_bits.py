"""The kit's bit sets agree with Python's sets, in a kernel and in plain Python."""

import numpy as np
import pytest

from etp_exp.kit import empty_sets, flip, has, kernel, lowest_bit, next_member, nth_member, popcount


def look(sets, at):
    word = sets[1, at >> 6]
    found = has(sets, 1, at), next_member(sets, 1, at), nth_member(sets, 1, at % 5)
    return (*found, popcount(word), lowest_bit(word))


@pytest.mark.parametrize("compiled", [False, True])
def test_the_functions_agree_with_a_set(compiled):
    members, sets = [0, 5, 63, 130, 191], empty_sets(2, 200)
    for member in (*members, 7, 7):
        flip(sets, 1, member)
    assert not np.any(sets[0])
    function = kernel(look) if compiled else look
    for at in range(200):
        in_word = [member % 64 for member in members if member // 64 == at // 64]
        following = min((member for member in members if member >= at), default=-1)
        expected = at in members, following, members[at % 5], len(in_word), min(in_word, default=64)
        assert function(sets, at) == expected
