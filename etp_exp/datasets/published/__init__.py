"""Figures from the literature, each with its source.

`results.csv` holds them as they were printed, so Carter's are per student. The instance "all" is a
mean over a whole dataset. `best_known.csv` and `lower_bounds.csv` hold totals. `methods.yaml`
describes the methods. Each formulation but UD2 is a dataset of its own, such as `itc2007_cb_ud3`.
A cost with two levels is written as its pair, such as "(2, 1410)".
"""

import csv
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import inf
from pathlib import Path
from typing import NamedTuple

import yaml

_FOLDER = Path(__file__).parent

WHOLE_DATASET = "all"

# What a reader must know before comparing anything with an instance's published figures.
REMARKS = {
    "socha/hard01": "hard01 is taken to be the instance that the papers call Large.",
    "itc2007_pe/comp-2007-2-3": (
        "Dimitsas et al. quote comp-2007-2-3's best known, 31, without saying who found it. The "
        "lowest figure with a named author is Nagata's 55."
    ),
    "itc2007_exam/exam_comp_set8": (
        "Two versions of exam_comp_set8 circulate, and published figures may mix them."
    ),
    "xhstt/DK-HG-12": "DK-HG-12's bound is printed as 7, which we read as its infeasibility.",
    "itc2007_cb/comp03": (
        "comp03's best known is that of comp15, which is the same problem; the source gives 64."
    ),
}


class Figure(NamedTuple):
    """One method's result on one instance, with the digits that were printed, or empty."""

    best: str
    mean: str


class BestKnown(NamedTuple):
    """A record or a bound. With two levels it is the pair of `infeasibility` and `value`."""

    value: int
    source: str
    infeasibility: int = 0


@dataclass(frozen=True)
class Method:
    """One column of a published table."""

    key: str
    label: str
    source: str
    figures: Mapping[str, Figure]  # by instance
    limit: str | None = None
    runs: int | None = None
    algorithm: str | None = None
    leading: bool = False
    extended: bool = False
    remark: str | None = None


@cache
def methods(dataset: str, measure: str) -> dict[str, Method]:
    """The methods with figures of this measure on this dataset, by key."""
    figures: dict[str, dict[str, Figure]] = defaultdict(dict)
    for row in _rows("results.csv"):
        if (row["dataset"], row["measure"]) == (dataset, measure):
            figures[row["method"]][row["instance"]] = Figure(row["best"], row["mean"])
    found = {}
    for table in _tables():
        shared = {key: table[key] for key in ("source", "limit", "runs") if key in table}
        for key, own in table["methods"].items():
            if dataset in table["datasets"] and key in figures:
                found[key] = Method(key=key, figures=figures[key], **shared | own)
    return found


def datasets() -> set[str]:
    return {name for table in _tables() for name in table["datasets"]}


def method_keys() -> set[str]:
    return {key for table in _tables() for key in table["methods"]}


@cache
def best_known(dataset: str, measure: str) -> dict[str, BestKnown]:
    """The lowest value that our sources list for each instance. Later work may have beaten it."""
    return _values("best_known.csv", dataset, measure)


@cache
def lower_bounds(dataset: str, measure: str) -> dict[str, BestKnown]:
    """The highest proven bound that our sources list. No feasible timetable is below it."""
    return _values("lower_bounds.csv", dataset, measure)


def _values(file: str, dataset: str, measure: str) -> dict[str, BestKnown]:
    found = {}
    for row in _rows(file):
        if (row["dataset"], row["measure"]) == (dataset, measure):
            infeasibility, cost = levels(row["value"])
            found[row["instance"]] = BestKnown(int(cost), row["source"], int(infeasibility))
    return found


def is_pair(printed: str) -> bool:
    return printed.startswith("(")


def levels(printed: str) -> tuple[float, float]:
    """The infeasibility and the cost of a figure such as "128" or "(2, 1410)"; or ValueError."""
    parts = printed.strip("()").split(",") if is_pair(printed) else ["0", printed]
    infeasibility, cost = map(float, parts)
    if not (0 <= infeasibility < inf and 0 <= cost < inf):
        raise ValueError(printed)
    return infeasibility, cost


@cache
def instances(dataset: str) -> set[str]:
    """The dataset's instances that have any figure: none, if it is not a benchmark."""
    rows = [*_rows("results.csv"), *_rows("best_known.csv")]
    named = {row["instance"] for row in rows if row["dataset"] == dataset}
    return named - {WHOLE_DATASET}


@cache
def _rows(name: str) -> list[dict[str, str]]:
    with (_FOLDER / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


@cache
def _tables() -> list[dict]:
    return yaml.safe_load((_FOLDER / "methods.yaml").read_text(encoding="utf-8"))
