"""What is run. Wilcoxon's test across instances needs six, so no comparison has fewer."""

from typing import Any

from analysis.study import Study, grid, itc2002, itc2007, variant


def _in_both_readings(name: str, base: str, stage: str, **parameters: Any) -> dict[str, Any]:
    return {name + end: variant(base + end, stage, **parameters) for end in ("", "_literal")}


_SECONDS = 10  # shared, so that one study's runs can stand beside another's
COURSES = "socha itc2002 itc2007_pe"

_GOH_FEASIBILITY = grid(
    "ts tssp",
    COURSES,
    2,
    seeds=20,
    variants={
        "sampling": variant("tssp", "search", cost="count", perturb=False),
        "clash_ratio": variant("tssp", "search", perturb=False),
    },
)
# The three instances of the paper's Table 19, and the others with a mean above 30 in its Table 17.
_GOH_LONG_RUNS = grid(
    "",
    COURSES,
    _SECONDS,
    instances=["hard01", *itc2007(1), *itc2002(1, 3, 4, 5, 10, 12, 13, 17)],
    variants={
        "no_reheating": variant("tssp_sar", "anneal", reheat=False),
        "tssp_sar_5x": {"base": "tssp_sar", "budget_scale": 5},
    },
)
# Counted in iterations, so that both make the very same search and differ in time alone.
_GROUPING = grid(
    "e2sa e2sa_literal",
    "eight_colleges",
    None,
    seeds=2,
    iterations=2_000_000,
    variants=_in_both_readings(
        "ungrouped", "e2sa", "anneal", _target_=f"{__package__}.ungrouped.UngroupedE2SA"
    ),
)
_HMER_CONSTRUCTION = grid(
    "tabu_standard tabu_cd tabu_cd_literal",
    "itc2007_exam",
    2,
    seeds=10,
    variants={"weights_alone": variant("tabu_cd", "construct", memory="weights_alone")},
)
_HMER_METHODS = grid(
    "sa egd megd sa_literal egd_literal megd_literal",
    "itc2007_exam",
    _SECONDS,
    variants=_in_both_readings(
        "no_preprocessing", "sa", "construct", ordering="none", path_consistency=False
    ),
)
_HYBRIDS = grid(
    "cpsat_sa cpsat_sa_literal",
    "itc2002 itc2007_pe",
    15,
    instances=[*itc2002(*range(2, 9)), *itc2007(3, 4, 5)],
    variants={
        "no_submodels": variant("cpsat_sa", "anneal", submodels=False),
        "freezing_colder": variant("cpsat_sa", "anneal", freezing=0.1),
    },
)
EVERY_THIRD = ["medium01", "medium04", "hard01", *itc2002(*range(1, 21, 3))]
EVERY_THIRD += itc2007(*range(1, 25, 3))

STUDIES = [
    Study("goh_feasibility", "goh", 3.5, _GOH_FEASIBILITY),
    Study("goh_sar", "goh", 8, grid("tssp_sar", COURSES, _SECONDS)),
    Study("goh_long_runs", "goh", 10, _GOH_LONG_RUNS),
    Study(
        "lewis_hsa",
        "tuga",
        16,
        grid("hsa hsa_literal", "lewis", None, experiment="lewis_hsa"),
        scale=0.025,
    ),
    Study(
        "stemming",
        "mauritsius",
        0.1,
        grid("constructive_heuristic", "socha itc2007_pe carter lewis college_synthetic", 2),
    ),
    Study(
        "construction",
        "mauritsius",
        0.1,
        grid("constructive_heuristic", "socha itc2007_pe", 2, seeds=6),
    ),
    Study("grouping", "mauritsius", 1, _GROUPING),
    Study("socha_e2sa", "mauritsius", 5, grid("e2sa e2sa_literal", "socha", _SECONDS, seeds=2)),
    # Shorter runs cannot reach Table 5, so this has the paper's shortest limit.
    Study(
        "itc2007_e2sa",
        "mauritsius",
        50,
        grid("e2sa e2sa_literal", "itc2007_pe", 240, instances=itc2007(*range(1, 20, 3))),
    ),
    Study("hmer_construction", "hmer", 1, _HMER_CONSTRUCTION),
    Study("hmer_methods", "hmer", 16, _HMER_METHODS),
    Study("hybrids", "dimitsas", 10, _HYBRIDS),
    Study(
        "all_courses",
        "side_by_side",
        15,
        grid("auto e2sa sa megd cpsat_sa", COURSES, _SECONDS, instances=EVERY_THIRD),
    ),
    Study("all_exams", "side_by_side", 6, grid("auto e2sa tssp_sar", "itc2007_exam", _SECONDS)),
    Study(
        "all_feasibility",
        "side_by_side",
        5,
        grid("auto hsa ts tssp tabu_cd tabu_standard", "lewis", 2),
    ),
]
