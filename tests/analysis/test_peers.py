from math import inf

import pandas as pd

from analysis.costs.matching import mean_costs, seconds_to_match


def test_a_run_without_a_cost_is_not_left_out_of_the_mean():
    runs = pd.DataFrame({"instance": "a", "algorithm": list("xxyy"), "cost": [1, None, 4, 6]})
    assert mean_costs(runs, "algorithm").loc["a"].to_dict() == {"x": inf, "y": 5}


def test_a_peer_is_matched_only_from_the_limit_on_at_which_auto_stays_level():
    ladder = pd.DataFrame(
        [[9, 11, 10, 3], [20, 20, 20, 11], [inf, 50, 40, 30], [inf] * 4], columns=[1, 2, 4, 8]
    )
    theirs = pd.Series([10, 10, inf, inf])
    assert list(seconds_to_match(ladder, theirs)) == [4, inf, 2, inf]
