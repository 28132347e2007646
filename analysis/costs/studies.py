"""What is run, and which instances had a part in choosing `auto`'s settings."""

from analysis.replication.studies import COURSES
from analysis.study import Study, grid, itc2002, itc2007


def _exams(*numbers: int) -> list[str]:
    return [f"exam_comp_set{number}" for number in numbers]


def _even(name: str, count: int) -> list[str]:
    """The generated instances that had no part in tuning."""
    return [f"{name}{number:02}" for number in range(2, count + 1, 2)]


TUNED_ON = {
    *(f"medium{number:02}" for number in range(1, 6)),
    *("easy04", "hard01"),
    *itc2002(1, 2, 3, 4, 5, 7, 12, 13, 14, 17),
    *itc2007(1, 2, 3, 4, 7, 9, 10, 11, 12, 13, 16, 18, 19, 20, 22, 23),
    *("med_20", "big_6", "big_7", "big_17", "big_18", "big_19", "big_20"),
    *("car-f-92", "car-s-91", "ear-f-83", "hec-s-92", "kfu-s-93", "lse-f-91"),
    *("pur-s-93", "rye-s-93", "tre-s-92", "uta-s-92", "yor-f-83"),
    *_exams(1, 3, 4, 5, 7, 8, 9, 10, 11, 12),
    *(f"comp{number:02}" for number in (2, 3, 5, 6, 7, 10, 12, 15, 17, 20, 21)),
    *("Udine1", "Udine8", "EA03", "EA04", "EA07", "EA11", "DDS1", "DDS4", "DDS6"),
    *("erlangen2011_2", "erlangen2012_2", "UUMCAS_A131"),
}

_ONE, _TWO, _THREE = [201], [201, 202], [201, 202, 203]  # seeds that tuning did not use
_TWENTY = list(range(201, 221))
_EXAMS = "itc2007_exam carter"
_UNSEEN_COURSES = _even("course", 40)
_UNSEEN_OTHERS = _even("exam", 12) + _even("curricula", 12)
_GENERATED = "generated_exams generated_curricula"
_CURRICULA = [  # the dataset, the limit in seconds, and the minutes
    *((f"itc2007_cb_ud{number}", 3, 1) for number in (3, 4, 5)),
    ("udine", 5, 0.5),
    ("easyacademy", 5, 0.5),
    ("dds", 5, 0.3),
    ("erlangen", 20, 2),
    ("uumcas", 10, 0.2),
]

STUDIES = [
    Study(
        "auto_10s", "headline", 25, grid("auto", f"{COURSES} itc2007_cb {_EXAMS}", 10, seeds=_TWO)
    ),
    Study(
        "auto_60s", "longer", 170, grid("auto", f"{COURSES} itc2007_cb carter", 60, seeds=_THREE)
    ),
    Study("auto_exams", "longer", 80, grid("auto", "itc2007_exam", None, itc=1, seeds=_THREE)),
    *(
        Study(f"auto_{name}_{limit}s", "curricula", minutes, grid("auto", name, limit, seeds=_ONE))
        for name, limit, minutes in _CURRICULA
    ),
    Study("auto_lewis", "feasibility", 2, grid("auto", "lewis", 20, seeds=_ONE)),
    Study("fewest_periods", "feasibility", 1, grid("auto", "carter_periods", 10)),
    *(
        Study(
            f"unseen_courses_{name}",
            "unseen",
            9,
            grid(name, "generated_courses", 10, instances=_UNSEEN_COURSES, seeds=_THREE),
        )
        for name in ("auto", "tssp_sar")
    ),
    Study(
        "unseen_others_auto",
        "unseen",
        6,
        grid("auto", _GENERATED, 10, instances=_UNSEEN_OTHERS, seeds=_THREE),
    ),
    Study(
        "unseen_others_rivals",
        "unseen",
        6,
        grid("e2sa megd cutoff_sa", _GENERATED, 10, instances=_UNSEEN_OTHERS, seeds=_ONE),
    ),
    *(
        Study(f"short_{limit}s", "short", 9 * limit, grid("auto", _EXAMS, limit, seeds=_TWENTY))
        for limit in (0.3, 0.6)
    ),
    Study(
        "short_2s", "short", 1, grid("auto", "itc2007_exam", 2, instances=_exams(4), seeds=_TWENTY)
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
