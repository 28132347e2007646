"""Find the parameter sweeps among a report's algorithms, from the parameters in their records."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from etp_exp.records import Record
from etp_exp.report.results import ReportedAlgorithm, Results


@dataclass(frozen=True)
class ParameterSweep:
    """One parameter, and each series of algorithms that differ in nothing else."""

    parameter: str  # STAGE.PARAMETER
    series: list[list[tuple[Any, ReportedAlgorithm]]]  # with the values; numbers ascend
    titles: list[str]  # what tells the series apart

    @property
    def algorithms(self) -> list[ReportedAlgorithm]:
        return [algorithm for series in self.series for _, algorithm in series]

    @property
    def values(self) -> list[Any]:
        return list(dict.fromkeys(value for series in self.series for value, _ in series))


def parameters(record: Record) -> dict[str, Any]:
    """By STAGE.PARAMETER. A list or a mapping is given as its JSON text."""
    return {
        f"{stage}.{key}": json.dumps(value, ensure_ascii=False, sort_keys=True)
        if isinstance(value, list | tuple | dict)
        else value
        for stage, values in record.algorithm.stages.items()
        for key, value in values.items()
    }


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def value_text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def sweeps(dataset: Results) -> Iterator[ParameterSweep]:
    known = {s.algorithm: parameters(s.recorded[0].record) for s in dataset if s.recorded}
    settings = {one: known[one] for one in dataset.algorithms if one in known}
    limits = {one: tuple(sample.budget for sample in dataset.of(one)) for one in settings}
    keys = dict.fromkeys(key for values in settings.values() for key in values)
    for key in (key for key in keys if not key.endswith("._target_")):
        groups = defaultdict(list)
        for algorithm, values in settings.items():
            rest = frozenset(item for item in values.items() if item[0] != key)
            groups[rest, limits[algorithm]].append((values.get(key, "default"), algorithm))
        series = [group for group in groups.values() if len(dict(group)) > 1]
        for group in series:
            if all(is_number(value) for value, _ in group):
                group.sort(key=lambda point: point[0])
        if series:
            firsts = {group[0][1]: settings[group[0][1]] for group in series}
            yield ParameterSweep(key, series, _titles(firsts, key))


def _titles(firsts: dict[ReportedAlgorithm, dict[str, Any]], swept: str) -> list[str]:
    """The other parameters in which the series differ; or else each one's first algorithm."""
    settings = list(firsts.values())
    differing = [key for key in settings[0] if len({each.get(key) for each in settings}) > 1]
    titles = [
        ", ".join(f"{key}={value_text(each.get(key))}" for key in differing if key != swept)
        for each in settings
    ]
    alike = all(each.keys() == settings[0].keys() for each in settings)
    return (
        titles if alike and len(set(titles)) == len(titles) else [f"as {a.label}" for a in firsts]
    )
