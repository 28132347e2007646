"""What is run, in order: the quick studies, all methods side by side, then the slow ones.

Studies that give the same seconds to the same algorithm share those runs.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Study:
    """An ordinary experiment. Its folder has its name."""

    name: str
    overrides: str
    scale: float = 1.0  # of its limits


def _paper(experiment: str, overrides: str = "", scale: float = 1.0) -> Study:
    return Study(experiment, f"+experiment={experiment} {overrides}", scale)


def _variant(name: str, base: str, *settings: str) -> str:
    words = [f"base={base}", *(f"set.{setting}" for setting in settings)]
    return " ".join(f"variants.{name}.{word}" for word in words)


_COMMON = "budget.seconds=15"
_FEASIBILITY = "seeds=10 budget.seconds=1"
_IMPROVERS = "auto,e2sa,tssp_sar,hc_sa,sa,egd,megd"
_ODD_COURSES = "'medium*',hard01,'competition?[13579]','comp-2007-2-*[13579]'"
_HYBRIDS = " ".join(
    [
        "algorithms=[cpsat_sa,no_submodels,colder] budget.seconds=60",
        _variant("no_submodels", "cpsat_sa", "anneal.submodels=false"),
        _variant("colder", "cpsat_sa", "anneal.freezing=0.3"),
    ]
)

STUDIES = [
    _paper("goh_ts_tssp", _FEASIBILITY),
    _paper("goh_sampling", _FEASIBILITY),
    _paper("goh_cost_perturbation", _FEASIBILITY),
    _paper("hmer_construction", "seeds=8 budget.seconds=10"),
    # Counted in iterations, so that both make the very same search and differ in time alone.
    _paper(
        "college_e2sa",
        "algorithms=[e2sa,ungrouped] seeds=6 budget.iterations=2000000 "
        + _variant("ungrouped", "e2sa", f"anneal._target_={__package__}.ungrouped.UngroupedE2SA"),
    ),
    _paper("goh_reheating", f"seeds=6 {_COMMON}"),
    Study("all_exams", f"algorithms=[{_IMPROVERS}] datasets=[itc2007_exam] seeds=1 {_COMMON}"),
    Study(
        "all_courses",
        f"algorithms=[{_IMPROVERS},cpsat_sa] datasets=[socha,itc2002,itc2007_pe] "
        f"instances=[{_ODD_COURSES}] seeds=1 {_COMMON}",
    ),
    _paper("socha_e2sa", f"seeds=3 {_COMMON}"),
    _paper("itc2007_e2sa", f"seeds=1 {_COMMON}"),
    _paper("carter_e2sa", f"seeds=1 {_COMMON}"),
    _paper("lewis_hsa", "seeds=1", scale=0.05),
    _paper(
        "hmer_methods",
        f"algorithms=[hc_sa,sa,egd,megd,no_preprocessing] seeds=2 {_COMMON} "
        + _variant(
            "no_preprocessing", "sa", "construct.ordering=none", "construct.path_consistency=false"
        ),
    ),
    _paper("goh_long_runs", "seeds=6 budget.seconds=10"),
    _paper("itc2002_cpsat_sa", f"instances=['competition0[1-4]'] {_HYBRIDS}"),
    _paper("itc2007_cpsat_sa", f"instances=['comp-2007-2-[3457]'] {_HYBRIDS}"),
    _paper("goh_sar", f"seeds=1 {_COMMON}"),
    Study(
        "all_feasibility",
        "algorithms=[auto,hsa,ts,tssp,tabu_cd,tabu_standard] datasets=[lewis] "
        "seeds=1 budget.seconds=2",
    ),
    # Three instances on which short runs end far above the paper, at the paper's shortest limit.
    Study(
        "itc2007_e2sa_long",
        "+experiment=itc2007_e2sa seeds=1 budget.seconds=240 "
        "instances=[comp-2007-2-2,comp-2007-2-10,comp-2007-2-24]",
    ),
]

SIDE_BY_SIDE = {
    "all_courses": "Course timetabling",
    "all_exams": "Exam timetabling",
    "all_feasibility": "Feasibility",
}
