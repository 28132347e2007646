"""What is run. The instances, seeds and limits are fixed here before any of the runs is looked at.

A long study is cut into numbered parts, by instance, so that no part takes much over 40
core-minutes. Algorithms that a claim compares share a study, and so a machine and its load.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from analysis.study import Study, grid, itc2002, itc2007, variant

COURSES = "socha itc2002 itc2007_pe"


def _fresh_seeds(count: int) -> list[int]:
    """Seeds that none of the runs had by which the studies were sized."""
    return list(range(101, 101 + count))


def _parts(
    name: str, topic: str, whole: dict[str, Any], parts: Sequence[tuple[list[str], float]]
) -> Iterator[Study]:
    """Each part is given as its instances and its core-minutes."""
    for number, (instances, minutes) in enumerate(parts, 1):
        yield Study(f"{name}_{number}", topic, minutes, whole | {"instances": instances})


_PARTS_OF_TSSP = {
    "sampling": variant("tssp", "search", cost="count", perturb=False),
    "clash_ratio": variant("tssp", "search", perturb=False),
}
_NO_REHEATING = {"no_reheating": variant("tssp_sar", "anneal", reheat=False)}
_HARD_ITC2002 = itc2002(1, 3, 4, 5, 10, 12, 13, 17)  # those with a mean above 30 in Table 17
_GOH = [
    Study(
        "goh_feasibility",
        "goh",
        3.5,
        grid("ts tssp", COURSES, 2, seeds=20, variants=_PARTS_OF_TSSP),
    ),
    Study(
        "goh_ingredients",
        "goh",
        2,
        grid("tssp", COURSES, 2, seeds=_fresh_seeds(31), variants=_PARTS_OF_TSSP),
    ),
    Study(
        "goh_reheating",
        "goh",
        8,
        grid(
            "tssp_sar",
            "itc2002",
            10,
            seeds=_fresh_seeds(3),
            instances=_HARD_ITC2002,
            variants=_NO_REHEATING,
        ),
    ),
    Study("goh_sar", "goh", 8, grid("tssp_sar", COURSES, 10)),
    Study(
        "goh_long_runs",
        "goh",
        10,
        grid(
            "",
            COURSES,
            10,
            instances=["hard01", *itc2007(1), *_HARD_ITC2002],  # with the three of Table 19
            variants=_NO_REHEATING | {"tssp_sar_5x": {"base": "tssp_sar", "budget_scale": 5}},
        ),
    ),
    Study("goh_tables", "goh", 38, grid("tssp_sar", COURSES, 30, seeds=_fresh_seeds(2))),
]


def _lewis(size: str, *numbers: int) -> list[str]:
    return [f"{size}_{number}" for number in numbers]


_TUGA = [
    Study(
        "lewis_hsa",
        "tuga",
        16,
        grid("hsa hsa_literal", "lewis", None, experiment="lewis_hsa"),
        scale=0.025,
    ),
    # Every fifth small and medium instance, and every second big one, which two claims are about.
    *_parts(
        "lewis_limits",
        "tuga",
        grid("hsa_literal", "lewis", None, seeds=_fresh_seeds(1), experiment="lewis_hsa"),
        [
            (_lewis("small", 4, 9, 14, 19) + _lewis("med", 4, 9, 14, 19), 28),
            *((_lewis("big", number, number + 2), 33) for number in range(2, 21, 4)),
        ],
    ),
]

_UNGROUPED = f"{__package__}.ungrouped.UngroupedE2SA"
_MAURITSIUS = [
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
    Study(
        "socha_construction",
        "mauritsius",
        0.1,
        grid(
            "constructive_heuristic",
            "socha",
            2,
            seeds=_fresh_seeds(100),
            instances=["easy*", "medium*"],
        ),
    ),
    # Counted in iterations, so that both make the very same search and differ in time alone.
    Study(
        "grouping",
        "mauritsius",
        1,
        grid(
            "e2sa e2sa_literal",
            "eight_colleges",
            None,
            seeds=2,
            iterations=2_000_000,
            variants={
                "ungrouped": variant("e2sa", "anneal", _target_=_UNGROUPED),
                "ungrouped_literal": variant("e2sa_literal", "anneal", _target_=_UNGROUPED),
            },
        ),
    ),
    Study("socha_e2sa", "mauritsius", 5, grid("e2sa e2sa_literal", "socha", 10, seeds=2)),
    *_parts(
        "socha_limits",
        "mauritsius",
        grid("e2sa_literal", "socha", None, seeds=_fresh_seeds(1), experiment="socha_e2sa"),
        [
            (["easy*", "medium01", "medium02", "medium03"], 34),
            (["medium04", "medium05", "hard01"], 36),
        ],
    ),
    Study(
        "itc2007_e2sa",
        "mauritsius",
        50,
        grid("e2sa e2sa_literal", "itc2007_pe", 240, instances=itc2007(*range(1, 20, 3))),
    ),
    *_parts(
        "itc2007_limits",
        "mauritsius",
        grid("e2sa_literal", "itc2007_pe", 240, seeds=_fresh_seeds(1)),
        [(itc2007(*range(first, first + 8)), 30) for first in (1, 9, 17)],
    ),
]

# As printed, the construction does not solve set 4, which therefore has a claim of its own.
_BUT_SET_4 = [f"exam_comp_set{number}" for number in range(1, 13) if number != 4]


def _improvements(ending: str) -> dict[str, Any]:
    """`ending` is that of one reading's algorithm names."""
    without = variant(f"sa{ending}", "construct", ordering="none", path_consistency=False)
    return grid(
        f"sa{ending} egd{ending} megd{ending}",
        "itc2007_exam",
        10,
        seeds=_fresh_seeds(4),
        instances=_BUT_SET_4,
        variants={f"no_preprocessing{ending}": without},
    )


_HMER = [
    Study(
        "hmer_construction",
        "hmer",
        1,
        grid(
            "tabu_standard tabu_cd tabu_cd_literal",
            "itc2007_exam",
            2,
            seeds=10,
            variants={"weights_alone": variant("tabu_cd", "construct", memory="weights_alone")},
        ),
    ),
    Study(
        "hmer_dictionary",
        "hmer",
        0.7,
        grid(
            "tabu_standard tabu_cd tabu_cd_literal",
            "itc2007_exam",
            2,
            seeds=_fresh_seeds(20),
            instances=_BUT_SET_4,
        ),
    ),
    Study(
        "hmer_set4",
        "hmer",
        5,
        grid(
            "tabu_standard tabu_cd_literal",
            "itc2007_exam",
            30,
            seeds=_fresh_seeds(5),
            instances=["exam_comp_set4"],
        ),
    ),
    Study("hmer_printed", "hmer", 29, _improvements("_literal")),
    Study("hmer_defaults", "hmer", 29, _improvements("")),
    Study(
        "hmer_figure",
        "hmer",
        36,
        grid("megd_literal", "itc2007_exam", 100, seeds=_fresh_seeds(2), instances=_BUT_SET_4),
    ),
]

# Every fifth and every sixth instance. None of them had a part in tuning the hybrid.
_HYBRID_2002, _HYBRID_2007 = itc2002(4, 9, 14, 19), itc2007(6, 12, 18, 24)
_HYBRID_DATASETS = "itc2002 itc2007_pe"
_DIMITSAS = [
    *_parts(
        "hybrid_printed",
        "dimitsas",
        grid(
            "cpsat_sa_literal",
            _HYBRID_DATASETS,
            600,
            variants={"no_submodels": variant("cpsat_sa", "anneal", submodels=False)},
        ),
        [(list(pair), 40) for pair in zip(_HYBRID_2002, _HYBRID_2007, strict=True)],
    ),
    *_parts(
        "hybrid_default",
        "dimitsas",
        grid("cpsat_sa", _HYBRID_DATASETS, 600),
        [(_HYBRID_2002[at::2] + _HYBRID_2007[at::2], 40) for at in (0, 1)],
    ),
    Study(
        "hybrid_two_hours",
        "dimitsas",
        120,
        grid("cpsat_sa_literal", "itc2002", 7200, instances=_HYBRID_2002[:1]),
    ),
    Study(
        "hybrid_freezing",
        "dimitsas",
        2.6,
        grid(
            "cpsat_sa",
            "itc2002",
            10,
            seeds=2,
            instances=_HYBRID_2002,
            variants={"freezing_colder": variant("cpsat_sa", "anneal", freezing=0.1)},
        ),
    ),
]

STUDIES = [*_GOH, *_TUGA, *_MAURITSIUS, *_HMER, *_DIMITSAS]
# Their runs were known when the rules for a verdict were fixed, and the other studies sized.
PILOTS = {
    "goh_feasibility", "goh_sar", "goh_long_runs", "lewis_hsa", "stemming", "construction",
    "grouping", "socha_e2sa", "itc2007_e2sa", "hmer_construction",
}  # fmt: skip


def whole_name(study: Study) -> str:
    """Its name without the number of a part."""
    stem, _, number = study.name.rpartition("_")
    return stem if number.isdigit() else study.name


def named(names: str) -> list[Study]:
    """These studies, each with all of its parts."""
    return [study for study in STUDIES if whole_name(study) in names.split()]
