"""What each paper asserts, and the runs that are planned to test it."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from analysis.kept import Kept, side_by_side
from analysis.replication.studies import named, whole_name
from analysis.replication.verdicts import (
    AlwaysFeasible,
    Beats,
    Finding,
    Judge,
    Need,
    Reaches,
    StemsWithin,
    Verdict,
)


class Trial(NamedTuple):
    """A claim's test in one reading of the paper."""

    judge: Judge
    studies: str  # their names
    where: str = ""  # a query that selects some of their runs

    def runs(self, kept: Kept) -> pd.DataFrame:
        names = [study.name for study in named(self.studies)]
        runs = side_by_side(kept, names, self.judge.algorithms)
        return runs.query(self.where) if self.where else runs

    def finding(self, kept: Kept) -> Finding:
        """Nothing is judged until all the planned runs are kept, so none can stop early."""
        waiting = [study for study in named(self.studies) if study.name not in kept]
        if not waiting:
            return self.judge(self.runs(kept))
        names = " and ".join(f"`{name}`" for name in dict.fromkeys(map(whole_name, waiting)))
        hours = sum(study.minutes for study in waiting) / 60
        need = Need(hours, f"The runs of {names} that are still to do")
        return Finding(Verdict.UNDECIDED, "not run yet", need=need)


class Claim(NamedTuple):
    text: str
    printed: Trial | None  # of the paper's method as it is printed; None if the claim is ours
    ours: Trial | None = None  # of our default, where that differs


def _both(
    text: str, judge: Callable[[str], Judge], printed: str, ours: str, where: str = ""
) -> Claim:
    """`judge` is given the ending of a reading's algorithm names. Each reading has its studies."""
    return Claim(text, Trial(judge("_literal"), printed, where), Trial(judge(""), ours, where))


GOH_LIMITS = {"*": 190}  # section 6
TUGA_LIMITS = {"small_*": 200, "med_*": 400, "big_*": 1000}  # section 4
SOCHA_LIMITS = {"easy*": 120, "medium*": 600, "hard01": 1000}  # Mauritsius et al., section 5.4.1
ITC2007_LIMITS = {"*": 240}  # their Table 2 gives only a range, 240 to 600 s
HMER_LIMITS = {"*": 362}  # section 4.4
SET_4_LIMITS = {"*": 28.54}  # what the slower construction took, in section 4.2
DIMITSAS_LIMITS = {"*": 7200}  # section 7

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
    Claim("TSSP is faster than TS", Trial(Beats("tssp", "ts", _SPEED), "goh_feasibility")),
    Claim("Sampling saves time", Trial(Beats("sampling", "ts", _SPEED), "goh_feasibility")),
    Claim(
        "The clash-ratio cost saves time",
        Trial(Beats("clash_ratio", "sampling", _SPEED), "goh_ingredients"),
    ),
    Claim(
        "Perturbation saves time, in runs of 2 s",
        Trial(Beats("tssp", "clash_ratio", _SPEED), "goh_ingredients"),
    ),
    Claim("TSSP is always feasible", Trial(AlwaysFeasible("tssp", GOH_LIMITS), "goh_feasibility")),
    Claim(
        "Reheating lowers the cost, in 10 s",
        Trial(Beats("tssp_sar", "no_reheating"), "goh_reheating"),
    ),
    Claim(
        "Five times the limit lowers the cost, from 10 s",
        Trial(Beats("tssp_sar_5x", "tssp_sar"), "goh_sar goh_long_runs"),
    ),
    Claim(
        "SAR reaches Tables 16 to 18",
        Trial(Reaches("tssp_sar", "goh2017", GOH_LIMITS), "goh_tables"),
    ),
]
_TUGA = [
    _both(
        "HSA reaches Table 1",
        lambda end: Reaches(f"hsa{end}", "tuga2007", TUGA_LIMITS, "unplaced"),
        "lewis_limits",
        "lewis_hsa",
    ),
    _both(
        "HSA beats Lewis III on the big instances",
        lambda end: Reaches(f"hsa{end}", "lewis_iii", TUGA_LIMITS, "unplaced", tolerance=0),
        "lewis_limits",
        "lewis_hsa",
        "instance.str.startswith('big')",
    ),
]
_CONSTRUCTS = AlwaysFeasible("constructive_heuristic")
_MAURITSIUS = [
    Claim(
        "Stemming takes under 1% of a run",
        Trial(StemsWithin("constructive_heuristic", 0.01, _SHORTEST_LIMITS), "stemming"),
    ),
    Claim(
        "Construction alone solves Socha, but for the large instance",
        Trial(_CONSTRUCTS, "socha_construction"),
    ),
    Claim(
        "Construction alone solves ITC-2007",
        Trial(_CONSTRUCTS, "construction", "dataset == 'itc2007_pe'"),
    ),
    _both(
        "Grouping participants saves time, on synthetic colleges",
        lambda end: Beats(f"e2sa{end}", f"ungrouped{end}", "seconds"),
        "grouping",
        "grouping",
    ),
    _both(
        "E2SA reaches Table 3, on Socha",
        lambda end: Reaches(f"e2sa{end}", "mauritsius2021", SOCHA_LIMITS),
        "socha_limits",
        "socha_e2sa",
    ),
    _both(
        "E2SA reaches Table 5, on ITC-2007",
        lambda end: Reaches(f"e2sa{end}", "mauritsius2021", ITC2007_LIMITS),
        "itc2007_limits",
        "itc2007_e2sa",
    ),
]


def _in_ten_seconds(text: str, better: str, worse: str) -> Claim:
    return _both(
        f"{text}, in 10 s",
        lambda end: Beats(better + end, worse + end),
        "hmer_printed",
        "hmer_defaults",
    )


_HMER = [
    _both(
        "The conflicts dictionary saves time",
        lambda end: Beats(f"tabu_cd{end}", "tabu_standard", _SPEED),
        "hmer_dictionary",
        "hmer_dictionary",
    ),
    _both(
        "The conflicts dictionary saves time on set 4",
        lambda end: Beats(f"tabu_cd{end}", "tabu_standard", _SPEED, SET_4_LIMITS),
        "hmer_set4",
        "hmer_construction",
        _SET_4,
    ),
    Claim(
        "Ours: the ejection weights alone save time on set 4",
        None,
        Trial(Beats("weights_alone", "tabu_standard", _SPEED), "hmer_construction", _SET_4),
    ),
    _in_ten_seconds("Preprocessing lowers the cost", "sa", "no_preprocessing"),
    _in_ten_seconds("EGD beats annealing", "egd", "sa"),
    _in_ten_seconds("MEGD beats annealing", "megd", "sa"),
    _in_ten_seconds("MEGD beats EGD", "megd", "egd"),
    _both(
        "MEGD reaches Fig. 12, but for set 4",
        lambda end: Reaches(f"megd{end}", "hmer2016_megd", HMER_LIMITS),
        "hmer_figure",
        "hmer_defaults",
    ),
]
_DIMITSAS = [
    _both(
        "The sub-models lower the cost, in 600 s",
        lambda end: Beats(f"cpsat_sa{end}", "no_submodels"),
        "hybrid_printed",
        "hybrid_printed hybrid_default",
    ),
    _both(
        "The hybrid reaches Tables 3 and 4",
        lambda end: Reaches(f"cpsat_sa{end}", "dimitsas", DIMITSAS_LIMITS),
        "hybrid_printed",
        "hybrid_default",
    ),
    Claim(
        "Ours: on ITC-2002, freezing at 0.1 beats freezing at 1, in 10 s",
        None,
        Trial(Beats("freezing_colder", "cpsat_sa"), "hybrid_freezing"),
    ),
]

GOH = "Goh, Kendall and Sabar (2017)"
DIMITSAS = "Dimitsas, Nastos, Gogos and Valouxis"
HMER = "Hmer and Mouhoub (2016)"
CLAIMS = {
    GOH: _GOH,
    "Tuga, Berretta and Mendes (2007)": _TUGA,
    "Mauritsius, Binsar and Legowo (2021)": _MAURITSIUS,
    HMER: _HMER,
    DIMITSAS: _DIMITSAS,
}
