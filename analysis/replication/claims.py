"""What each paper asserts, and the studies that bear on it."""

from collections.abc import Callable
from typing import NamedTuple

from analysis.replication.verdicts import Beats, Finding, Reaches, StemsWithin
from etp_exp.report.results import Results


class Claim(NamedTuple):
    text: str
    studies: list[str]
    judge: Callable[[Results], Finding]


_SPEED = "seconds_to_feasible"
_HYBRID = ["itc2002_cpsat_sa", "itc2007_cpsat_sa"]
_SHORTEST_LIMITS = {  # of Mauritsius et al.'s Table 2
    "socha": 120,
    "itc2007_pe": 240,
    "carter": 420,
    "lewis": 180,
    "college_synthetic": 600,
}

CLAIMS = {
    "Goh, Kendall and Sabar (2017)": [
        Claim("TSSP is faster than TS", ["goh_ts_tssp"], Beats("tssp", "ts", _SPEED)),
        Claim(
            "Sampling helps", ["goh_sampling"], Beats("sample_proportional", "sample_all", _SPEED)
        ),
        Claim(
            "The clash-ratio cost helps",
            ["goh_cost_perturbation"],
            Beats("clash_ratio", "count", "iterations", beside=_SPEED),
        ),
        Claim(
            "Perturbation helps",
            ["goh_cost_perturbation"],
            Beats("clash_ratio_perturb", "clash_ratio", "iterations", beside=_SPEED),
        ),
        Claim("Reheating helps", ["goh_reheating"], Beats("tssp_sar", "no_reheating")),
        Claim("Five times the budget helps", ["goh_long_runs"], Beats("tssp_sar_5x", "tssp_sar")),
        Claim("SAR reaches the costs of Tables 16 to 18", ["goh_sar"], Reaches("goh2017", 190)),
    ],
    "Tuga, Berretta and Mendes (2007)": [
        Claim(
            "HSA leaves as few events unplaced on Lewis as in Table 1",
            ["lewis_hsa"],
            Reaches("tuga2007", 1000, "unplaced"),
        ),
    ],
    "Mauritsius, Binsar and Legowo (2021)": [
        Claim(
            "E2SA reaches the costs of Table 3 on Socha",
            ["socha_e2sa"],
            Reaches("mauritsius2021", 1000),
        ),
        Claim(
            "E2SA reaches the costs of Table 5 on ITC-2007",
            ["itc2007_e2sa"],
            Reaches("mauritsius2021", 600),
        ),
        Claim(
            "The same at its shortest limit, on three hard instances that we tuned on",
            ["itc2007_e2sa_long"],
            Reaches("mauritsius2021", 600),
        ),
        Claim(
            "Stemming costs under 1% of a run, taken as the dataset's shortest limit in Table 2",
            ["socha_e2sa", "itc2007_e2sa", "carter_e2sa", "lewis_hsa", "college_e2sa"],
            StemsWithin(0.01, _SHORTEST_LIMITS),
        ),
        Claim(
            "Grouping identical participants pays, by a faster search on synthetic colleges",
            ["college_e2sa"],
            Beats("e2sa", "ungrouped", "seconds"),
        ),
    ],
    "Hmer and Mouhoub (2016)": [
        Claim(
            "The conflicts dictionary helps",
            ["hmer_construction"],
            Beats("tabu_cd", "tabu_standard", "notes.construction_steps"),
        ),
        Claim("Preprocessing helps", ["hmer_methods"], Beats("sa", "no_preprocessing")),
        Claim("The extended great deluge beats annealing", ["hmer_methods"], Beats("egd", "sa")),
        Claim("The modified one beats annealing", ["hmer_methods"], Beats("megd", "sa")),
        Claim("MEGD reaches the costs of Fig. 12", ["hmer_methods"], Reaches("hmer2016_megd", 362)),
    ],
    "Dimitsas, Nastos, Gogos and Valouxis": [
        Claim("CP-SAT sub-models help", _HYBRID, Beats("cpsat_sa", "no_submodels")),
        Claim("The hybrid reaches the costs of Tables 3 and 4", _HYBRID, Reaches("dimitsas", 7200)),
        Claim(
            "Our own guess: in short runs, freezing at 0.3 beats the paper's freezing at 1",
            _HYBRID,
            Beats("colder", "cpsat_sa"),
        ),
    ],
}
