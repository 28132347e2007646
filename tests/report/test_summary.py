"""The summary never points the other way from the tables under it."""

import re

import numpy as np
import pandas as pd
import pytest

from etp_exp import report
from tests.report.fabricated import sample, write


def test_a_tie_in_rank_is_called_a_tie_and_a_cost_near_0_decides_nothing(tmp_path):
    """The means are 0 and 46.0 for `a`, and 0.2 and 4.6 for `b`."""
    write(
        tmp_path,
        *(sample("a", "x", [0] * 5), sample("b", "x", [0, 0, 0, 0, 1])),
        *(sample("a", "y", [40, 43, 46, 49, 52]), sample("b", "y", [3, 4, 5, 5, 6])),
    )
    headline, means, *_ = report.summary(tmp_path).splitlines()
    assert headline == "socha: a and b are level in mean rank."
    assert means.strip() == "Mean cost: 2.4 for b and 23.0 for a."
    assert report.table(tmp_path, "pairs")["Favoured"].tolist() == ["b"]


def test_the_leaders_have_their_table_and_the_summary_names_what_they_win_and_lose(tmp_path):
    low, high, worst = range(10, 16), range(20, 26), range(90, 96)
    costs = {"x": (low, high), "y": (low, high), "z": (high, low)}
    samples = [sample("first", name, worst) for name in costs]
    samples += [sample(a, name, two[n]) for n, a in enumerate("ab") for name, two in costs.items()]
    folder = report.write(write(tmp_path, *samples), plots=False)
    assert "against b: a wins 2 (x and y) and loses 1 (z)" in report.summary(tmp_path)
    table = (folder / "tests_socha_a_vs_b.md").read_text()
    assert "These two have the best mean ranks." in table and "| 2/0/1 |" in table
    assert (folder / "tests_socha_a_vs_first.md").exists()


@pytest.mark.parametrize("mishap", [np.nan, 9000])
def test_nobody_wins_an_instance_on_which_the_others_mean_is_bold(mishap):
    costs = {"a": [*range(10, 19), mishap], "b": range(50, 60)}
    rows = [(name, "x", seed, cost) for name in costs for seed, cost in enumerate(costs[name])]
    runs = pd.DataFrame(rows, columns=["algorithm", "instance", "seed", "cost"])
    assert "wins 0 and loses 0" in report.summary(runs)
    assert report.table(runs, "tests")["Verdict"][0] == "tie"


def random_study(rng):
    """Skewed costs with many zeros, on instances of unlike scales, and some infeasible runs."""
    algorithms, instances, runs = rng.integers(2, 5), rng.integers(2, 9), rng.choice([1, 3, 7])
    size = algorithms, instances, runs
    scales = rng.lognormal(2, 2, (1, instances, 1)) * rng.lognormal(0, 0.7, (*size[:2], 1))
    costs = np.rint(scales * rng.lognormal(0, 0.6, size) * (rng.random(size) > 0.3))
    costs[rng.random(size) < rng.choice([0, 0, 0.05])] = np.nan
    rows = [(f"m{a}", f"i{i}", seed, cost) for (a, i, seed), cost in np.ndenumerate(costs)]
    return pd.DataFrame(rows, columns=["algorithm", "instance", "seed", "cost"])


# What the headline says, and the overview's column with the sign that makes less better.
FIGURES = {
    "more feasible runs": ("Feasible percent", -1),
    "the lower mean": ("Mean cost", 1),
    "the smaller mean gap": ("Mean gap", 1),
}


@pytest.mark.parametrize("seed", range(4))
def test_no_sentence_contradicts_a_table_in_random_studies(seed):
    rng, forms = np.random.default_rng(seed), set()
    for _ in range(20):
        runs = random_study(rng)
        text = report.summary(runs)
        headline = text.splitlines()[0]
        overview = report.table(runs, "overview").set_index("Algorithm")
        b, a = re.search(r"Instance by instance.* (m\d): (m\d)|$", text).groups()
        named = re.findall(r"m\d", headline)
        leaders = overview.index[overview["Mean rank"] == overview["Mean rank"].min()].tolist()
        if a:
            assert_instances_agree(runs, text, a, b)
        for mean, name in re.findall(
            r"([\d.]+) for (m\d)", "".join(re.findall("Mean cost.*", text))
        ):
            in_table = overview.get("Mean cost", {}).get(name)
            assert "These means cover only" in text or mean == f"{in_table:.1f}"
        if "level" in headline:
            forms.add("level")
            assert named == leaders
            continue
        first, second = named[:2]
        assert leaders == [first]
        for words, (column, sign) in FIGURES.items():
            if column in overview:
                figures = overview[column].astype(float)
                behind = sign * (figures[first] - figures[second]) > 1e-9
                assert behind == (words in headline), (words, text)
        pairs = report.table(runs, "pairs").set_index(["Favoured", "Over"])
        if " leads m" in headline:
            forms.add("leads")
            pair = pairs.loc[first, second]
            assert pair["Instances Better"] >= pair["Instances Worse"]
            assert ("significantly better across" in headline) == (pair["Verdict"] == "better")
        else:
            forms.add("unclear")
    assert forms >= {"leads", "unclear"}


def assert_instances_agree(runs, text, a, b):
    tests = report.table(runs, "tests", algorithms=[b, a]).set_index("Instance")["Verdict"]
    won, lost = re.search(r"wins (.*) and loses (.*)", text).groups()
    assert re.findall(r"i\d", won) == tests.index[tests == "win"].tolist()
    assert re.findall(r"i\d", lost) == tests.index[tests == "loss"].tolist()
