"""What is run. Wilcoxon's test across instances needs six, so no comparison has fewer."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

import etp_exp


@dataclass(frozen=True)
class Study:
    """An ordinary experiment."""

    name: str
    paper: str
    minutes: float  # of search on one core; an estimate, where most runs end before their limit
    grid: dict[str, Any]  # the arguments of `etp_exp.run`
    scale: float = 1.0  # of its limits

    def run(
        self, folder: Path, scale: float = 1, workers: int | None = None, dry_run: bool = False
    ) -> pd.DataFrame:
        """MLflow is left out, since it would take time from the runs."""
        return etp_exp.run(
            **self.grid,
            name=self.name,
            output=folder,
            config_dirs=[Path(__file__).with_name("conf")],
            budget={"scale": scale * self.scale},
            workers=workers,
            mlflow=False,
            rerun="stale",
            dry_run=dry_run,
        )


def _grid(algorithms: str, datasets: str, seconds: float | None, **keys: Any) -> dict[str, Any]:
    """Its variants run too."""
    names = [*algorithms.split(), *keys.get("variants", ())]
    return {
        "algorithms": names,
        "datasets": datasets.split(),
        "seconds": seconds,
        "seeds": 1,
    } | keys


def _variant(base: str, stage: str, **parameters: Any) -> dict[str, Any]:
    return {"base": base, "set": {f"{stage}.{key}": value for key, value in parameters.items()}}


def _in_both_readings(name: str, base: str, stage: str, **parameters: Any) -> dict[str, Any]:
    return {name + end: _variant(base + end, stage, **parameters) for end in ("", "_literal")}


def _itc2002(*numbers: int) -> list[str]:
    return [f"competition{number:02}" for number in numbers]


def _itc2007(*numbers: int) -> list[str]:
    return [f"comp-2007-2-{number}" for number in numbers]


_SECONDS = 10  # shared, so that one study's runs can stand beside another's
_COURSES = "socha itc2002 itc2007_pe"

_GOH_FEASIBILITY = _grid(
    "ts tssp",
    _COURSES,
    2,
    seeds=20,
    variants={
        "sampling": _variant("tssp", "search", cost="count", perturb=False),
        "clash_ratio": _variant("tssp", "search", perturb=False),
    },
)
# The three instances of the paper's Table 19, and the others with a mean above 30 in its Table 17.
_GOH_LONG_RUNS = _grid(
    "",
    _COURSES,
    _SECONDS,
    instances=["hard01", *_itc2007(1), *_itc2002(1, 3, 4, 5, 10, 12, 13, 17)],
    variants={
        "no_reheating": _variant("tssp_sar", "anneal", reheat=False),
        "tssp_sar_5x": {"base": "tssp_sar", "budget_scale": 5},
    },
)
# Counted in iterations, so that both make the very same search and differ in time alone.
_GROUPING = _grid(
    "e2sa e2sa_literal",
    "eight_colleges",
    None,
    seeds=2,
    iterations=2_000_000,
    variants=_in_both_readings(
        "ungrouped", "e2sa", "anneal", _target_=f"{__package__}.ungrouped.UngroupedE2SA"
    ),
)
_HMER_CONSTRUCTION = _grid(
    "tabu_standard tabu_cd tabu_cd_literal",
    "itc2007_exam",
    2,
    seeds=10,
    variants={"weights_alone": _variant("tabu_cd", "construct", memory="weights_alone")},
)
_HMER_METHODS = _grid(
    "sa egd megd sa_literal egd_literal megd_literal",
    "itc2007_exam",
    _SECONDS,
    variants=_in_both_readings(
        "no_preprocessing", "sa", "construct", ordering="none", path_consistency=False
    ),
)
_HYBRIDS = _grid(
    "cpsat_sa cpsat_sa_literal",
    "itc2002 itc2007_pe",
    15,
    instances=[*_itc2002(*range(2, 9)), *_itc2007(3, 4, 5)],
    variants={
        "no_submodels": _variant("cpsat_sa", "anneal", submodels=False),
        "freezing_colder": _variant("cpsat_sa", "anneal", freezing=0.1),
    },
)
_EVERY_THIRD = ["medium01", "medium04", "hard01", *_itc2002(*range(1, 21, 3))]
_EVERY_THIRD += _itc2007(*range(1, 25, 3))

STUDIES = [
    Study("goh_feasibility", "goh", 3.5, _GOH_FEASIBILITY),
    Study("goh_sar", "goh", 8, _grid("tssp_sar", _COURSES, _SECONDS)),
    Study("goh_long_runs", "goh", 10, _GOH_LONG_RUNS),
    Study(
        "lewis_hsa",
        "tuga",
        16,
        _grid("hsa hsa_literal", "lewis", None, experiment="lewis_hsa"),
        scale=0.025,
    ),
    Study(
        "stemming",
        "mauritsius",
        0.1,
        _grid("constructive_heuristic", "socha itc2007_pe carter lewis college_synthetic", 2),
    ),
    Study(
        "construction",
        "mauritsius",
        0.1,
        _grid("constructive_heuristic", "socha itc2007_pe", 2, seeds=6),
    ),
    Study("grouping", "mauritsius", 1, _GROUPING),
    Study("socha_e2sa", "mauritsius", 5, _grid("e2sa e2sa_literal", "socha", _SECONDS, seeds=2)),
    # Shorter runs cannot reach Table 5, so this has the paper's shortest limit.
    Study(
        "itc2007_e2sa",
        "mauritsius",
        50,
        _grid("e2sa e2sa_literal", "itc2007_pe", 240, instances=_itc2007(*range(1, 20, 3))),
    ),
    Study("hmer_construction", "hmer", 1, _HMER_CONSTRUCTION),
    Study("hmer_methods", "hmer", 16, _HMER_METHODS),
    Study("hybrids", "dimitsas", 10, _HYBRIDS),
    Study(
        "all_courses",
        "side_by_side",
        15,
        _grid("auto e2sa sa megd cpsat_sa", _COURSES, _SECONDS, instances=_EVERY_THIRD),
    ),
    Study("all_exams", "side_by_side", 6, _grid("auto e2sa tssp_sar", "itc2007_exam", _SECONDS)),
    Study(
        "all_feasibility",
        "side_by_side",
        5,
        _grid("auto hsa ts tssp tabu_cd tabu_standard", "lewis", 2),
    ),
]
