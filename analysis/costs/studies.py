"""What is run, and which instances had a part in choosing `auto`'s settings."""

from typing import Any

from analysis.replication.studies import COURSES, EVERY_THIRD
from analysis.study import Study, grid, itc2002, itc2007, variant


def _exams(*numbers: int) -> list[str]:
    return [f"exam_comp_set{number}" for number in numbers]


TUNED_ON = {
    *(f"medium{number:02}" for number in range(1, 6)),
    "hard01",
    *itc2002(1, 3, 4, 5, 12, 13, 17),
    *itc2007(1, 2, 3, 4, 9, 10, 11, 12, 16, 18, 19, 20, 22, 23),
    *("med_20", "big_6", "big_7", "big_17", "big_18", "big_19", "big_20"),
    *("car-f-92", "car-s-91", "ear-f-83", "hec-s-92", "kfu-s-93", "lse-f-91"),
    *("pur-s-93", "rye-s-93", "tre-s-92", "uta-s-92", "yor-f-83"),
    *_exams(1, 3, 4, 5, 7, 8, 9, 10, 11, 12),
    *(f"comp{number:02}" for number in (2, 5, 6, 7, 10, 12, 17, 20, 21)),
    *("Udine1", "Udine8", "EA03", "EA04", "EA07", "EA11", "DDS1", "DDS4", "DDS6"),
    *("erlangen2011_2", "erlangen2012_2", "UUMCAS_A131"),
}
LARGEST_CARTER = ["car-f-92", "car-s-91", "pur-s-93", "rye-s-93", "uta-s-92"]

_TWO, _THREE = [201, 202], [201, 202, 203]  # seeds that tuning did not use
_EXAMS = "itc2007_exam carter"
_RIVALS = "tssp_sar e2sa sa megd cutoff_sa"
_TIGHT = ["hard01", *itc2007(1, 2, 3, 4, 9, 10, 11, 12, 19, 22, 23)]
_SOME_EXAMS = [*_exams(1, 4, 5, 8, 9, 11, 12), *LARGEST_CARTER, "ear-f-83", "yor-f-83"]
_CURRICULA = [  # the dataset, the limit in seconds, and the minutes
    ("itc2007_cb", 60, 36),
    *((f"itc2007_cb_ud{number}", 3, 2) for number in (3, 4, 5)),
    ("udine", 5, 1),
    ("easyacademy", 5, 1),
    ("dds", 5, 0.5),
    ("erlangen", 40, 8),
    ("uumcas", 10, 0.3),
]


def _ablation(
    datasets: str, instances: list[str], ingredients: str, seconds: int = 60
) -> dict[str, Any]:
    without = {
        f"no_{each}": variant("auto", "search", without=[each]) for each in ingredients.split()
    }
    return grid("auto", datasets, seconds, instances=instances, seeds=[101, 102], variants=without)


STUDIES = [
    Study(
        "auto_10s",
        "headline",
        47,
        grid("auto", f"{COURSES} itc2007_cb {_EXAMS}", 10, seeds=_THREE),
    ),
    Study("tssp_sar_10s", "headline", 24, grid("tssp_sar", COURSES, 10, seeds=_THREE)),
    Study("auto_60s", "longer", 90, grid("auto", f"{COURSES} carter", 60, seeds=_TWO)),
    Study("auto_lewis", "longer", 10, grid("auto", "lewis", 60, seeds=_TWO)),
    Study("auto_exams", "longer", 80, grid("auto", "itc2007_exam", None, itc=1, seeds=_TWO)),
    Study(
        "auto_600s",
        "longer",
        100,
        grid("auto", "carter", 600, instances=LARGEST_CARTER, seeds=_TWO),
    ),
    *(
        Study(f"auto_{name}_{limit}s", "curricula", minutes, grid("auto", name, limit, seeds=2))
        for name, limit, minutes in _CURRICULA
    ),
    Study("fewest_periods", "periods", 1, grid("auto", "carter_periods", 10)),
    Study("rivals_2s", "rivals", 14, grid(f"auto {_RIVALS}", f"{COURSES} {_EXAMS}", 2)),
    # The replication has the other methods' runs of 10 s.
    Study(
        "cutoff_sa_10s",
        "rivals",
        5,
        grid("cutoff_sa", f"{COURSES} itc2007_exam", 10, instances=[*EVERY_THIRD, "exam_*"]),
    ),
    Study("rivals_carter_10s", "rivals", 11, grid(_RIVALS, "carter", 10)),
    Study("rivals_curricula_2s", "rivals", 4, grid(f"auto {_RIVALS}", "itc2007_cb", 2)),
    Study(
        "rivals_curricula_10s",
        "rivals",
        6,
        grid(_RIVALS, "itc2007_cb", 10, instances=[f"comp{n:02}" for n in range(1, 22, 3)]),
    ),
    Study(
        "ablation_courses",
        "ablation",
        24,
        _ablation(
            "itc2002 itc2007_pe", [*itc2002(5, 13), *itc2007(20)], "thinning chains reinforcement"
        ),
    ),
    Study("ablation_tight", "ablation", 6, _ablation("socha itc2007_pe", _TIGHT, "chains", 10)),
    Study(
        "ablation_exams",
        "ablation",
        40,
        _ablation(_EXAMS, [*_exams(1, 3), "lse-f-91", "tre-s-92"], "thinning chains race kicks"),
    ),
    Study(
        "ablation_short",
        "ablation",
        9,
        _ablation(_EXAMS, _SOME_EXAMS, "thinning chains race", 10) | {"seeds": [102]},
    ),
    Study(
        "ablation_carter", "ablation", 9, _ablation("carter", ["*"], "race", 10) | {"seeds": _TWO}
    ),
    Study(
        "socha_e2sa_30", "protocols", 100, {"experiment": "socha_e2sa", "mlflow": True}, scale=0.05
    ),
    Study(
        "goh_tssp_31",
        "protocols",
        2,
        {"experiment": "goh_ts_tssp", "algorithms": ["tssp"], "mlflow": True},
    ),
]
