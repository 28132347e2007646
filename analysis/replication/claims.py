"""What each paper asserts, and the runs that bear on it."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from analysis.kept import Kept, side_by_side
from analysis.replication.verdicts import AlwaysFeasible, Beats, Judge, Reaches, StemsWithin


class Claim(NamedTuple):
    text: str
    studies: str  # their names
    printed: Judge | None  # on the paper's method as it is printed; None if the claim is ours
    ours: Judge | None = None  # on our default, where that differs
    where: str = ""  # a query that selects some of the runs

    def runs(self, kept: Kept, judge: Judge) -> pd.DataFrame:
        runs = side_by_side(kept, self.studies.split(), judge.algorithms)
        return runs.query(self.where) if self.where else runs


def _both(text: str, studies: str, judge: Callable[[str], Judge], where: str = "") -> Claim:
    """`judge` is given the ending of a reading's algorithm names."""
    return Claim(text, studies, judge("_literal"), judge(""), where)


_SPEED = "seconds_to_feasible"
_SET_4 = "instance == 'exam_comp_set4'"
_SHORTEST_LIMITS = {  # of Mauritsius et al.'s Table 2
    "socha": 120,
    "itc2007_pe": 240,
    "carter": 420,
    "lewis": 180,
    "college_synthetic": 600,
}

_GOH = [
    Claim("TSSP is faster than TS", "goh_feasibility", Beats("tssp", "ts", _SPEED)),
    Claim("Sampling saves time", "goh_feasibility", Beats("sampling", "ts", _SPEED)),
    Claim(
        "The clash-ratio cost saves time",
        "goh_feasibility",
        Beats("clash_ratio", "sampling", _SPEED),
    ),
    Claim("Perturbation saves time", "goh_feasibility", Beats("tssp", "clash_ratio", _SPEED)),
    Claim("TSSP is always feasible", "goh_feasibility", AlwaysFeasible("tssp", 190)),
    Claim("Reheating helps", "goh_sar goh_long_runs", Beats("tssp_sar", "no_reheating")),
    Claim("Five times the limit helps", "goh_sar goh_long_runs", Beats("tssp_sar_5x", "tssp_sar")),
    Claim("SAR reaches Tables 16 to 18", "goh_sar", Reaches("tssp_sar", "goh2017", 190)),
]
_TUGA = [
    _both(
        "HSA reaches Table 1",
        "lewis_hsa",
        lambda end: Reaches(f"hsa{end}", "tuga2007", 1000, "unplaced"),
    ),
    _both(
        "HSA beats Lewis III on the big instances",
        "lewis_hsa",
        lambda end: Reaches(f"hsa{end}", "lewis_iii", 1000, "unplaced"),
        "instance.str.startswith('big')",
    ),
]
_MAURITSIUS = [
    Claim(
        "Stemming takes under 1% of a run",
        "stemming",
        StemsWithin("constructive_heuristic", 0.01, _SHORTEST_LIMITS),
    ),
    Claim(
        "Construction alone solves Socha, but for Large",
        "construction",
        AlwaysFeasible("constructive_heuristic"),
        where="dataset == 'socha' and instance != 'hard01'",
    ),
    Claim(
        "Construction alone solves ITC-2007",
        "construction",
        AlwaysFeasible("constructive_heuristic"),
        where="dataset == 'itc2007_pe'",
    ),
    _both(
        "Grouping participants saves time, on synthetic colleges",
        "grouping",
        lambda end: Beats(f"e2sa{end}", f"ungrouped{end}", "seconds"),
    ),
    _both(
        "E2SA reaches Table 3, on Socha",
        "socha_e2sa",
        lambda end: Reaches(f"e2sa{end}", "mauritsius2021", 1000),
    ),
    _both(
        "E2SA reaches Table 5, on ITC-2007",
        "itc2007_e2sa",
        lambda end: Reaches(f"e2sa{end}", "mauritsius2021", 240),
    ),
]
_HMER = [
    _both(
        "The conflicts dictionary saves time",
        "hmer_construction",
        lambda end: Beats(f"tabu_cd{end}", "tabu_standard", _SPEED),
    ),
    _both(
        "The conflicts dictionary saves time on set 4",
        "hmer_construction",
        lambda end: Beats(f"tabu_cd{end}", "tabu_standard", _SPEED),
        _SET_4,
    ),
    Claim(
        "Ours: the ejection weights alone save time on set 4",
        "hmer_construction",
        None,
        Beats("weights_alone", "tabu_standard", _SPEED),
        _SET_4,
    ),
    _both(
        "Preprocessing helps",
        "hmer_methods",
        lambda end: Beats(f"sa{end}", f"no_preprocessing{end}"),
    ),
    _both(
        "EGD beats annealing, in 10 s", "hmer_methods", lambda end: Beats(f"egd{end}", f"sa{end}")
    ),
    _both(
        "MEGD beats annealing, in 10 s", "hmer_methods", lambda end: Beats(f"megd{end}", f"sa{end}")
    ),
    _both("MEGD beats EGD, in 10 s", "hmer_methods", lambda end: Beats(f"megd{end}", f"egd{end}")),
    _both(
        "MEGD reaches Fig. 12",
        "hmer_methods",
        lambda end: Reaches(f"megd{end}", "hmer2016_megd", 362),
    ),
]
_DIMITSAS = [
    _both(
        "The sub-models help",
        "hybrids",
        lambda end: Beats(f"cpsat_sa{end}", "no_submodels", seconds=7200),
    ),
    _both(
        "The hybrid reaches Tables 3 and 4",
        "hybrids",
        lambda end: Reaches(f"cpsat_sa{end}", "dimitsas", 7200),
    ),
    Claim(
        "Ours: on ITC-2002, freezing at 0.1 beats freezing at 1",
        "hybrids",
        None,
        Beats("freezing_colder", "cpsat_sa"),
        "dataset == 'itc2002'",
    ),
]

CLAIMS = {
    "Goh, Kendall and Sabar (2017)": _GOH,
    "Tuga, Berretta and Mendes (2007)": _TUGA,
    "Mauritsius, Binsar and Legowo (2021)": _MAURITSIUS,
    "Hmer and Mouhoub (2016)": _HMER,
    "Dimitsas, Nastos, Gogos and Valouxis": _DIMITSAS,
}


class Comparison(NamedTuple):
    """Our defaults side by side, which no paper shows."""

    title: str
    studies: str  # the first names its diagram
    algorithms: str
    measure: str = "cost"

    def runs(self, kept: Kept) -> pd.DataFrame:
        return side_by_side(kept, self.studies.split(), self.algorithms.split())


COMPARISONS = [
    Comparison("Course timetabling", "all_courses goh_sar", "auto e2sa tssp_sar sa megd cpsat_sa"),
    Comparison("Exam timetabling", "all_exams hmer_methods", "auto e2sa tssp_sar sa egd megd"),
    Comparison(
        "Feasibility", "all_feasibility", "auto hsa ts tssp tabu_cd tabu_standard", "unplaced"
    ),
]
