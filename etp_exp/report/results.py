"""The runs as a report sees them: a sample for each instance and algorithm."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Any

from etp_exp.records import BudgetInfo, InstanceInfo, Outcome, Record, record_path
from etp_exp.report.points import Points, read_points, up_to


@dataclass(frozen=True, eq=False)
class RecordedRun:
    """A run's record, without its solution and its trajectory, which would fill the memory.

    Attributes:
        folder: The result folder that holds it; None for a row of a table.
        progress: The points of its trajectory at which its best solution changed, if asked for.
        file_stem: The name of its record's file, which is its id unless that was renamed.
        at: The seconds after which the report cuts it short, if it does.
    """

    record: Record
    folder: Path | None
    progress: Points
    file_stem: str = ""
    at: float | None = None

    @property
    def file(self) -> Path | None:
        return self.folder and record_path(self.folder, self.file_stem)

    @cached_property
    def trajectory(self) -> Points:
        """Every point, read from its file when first asked for."""
        points = read_points(self.file) if self.file else {}
        return points if self.at is None else up_to(points, self.at)

    @property
    def outcome(self) -> Outcome:
        assert self.record.outcome, "a failed run has no outcome"
        return self.record.outcome

    @property
    def optimal(self) -> bool:
        """Whether its cost is proven to be the least."""
        return self.outcome.feasible and self.outcome.cost <= self.outcome.lower_bound


@dataclass(frozen=True, eq=False)
class ReportedInstance:
    """One instance. Files of one name but different content are different instances."""

    dataset: str
    name: str
    label: str
    info: InstanceInfo | None  # None until one of its runs has ended


@dataclass(frozen=True, eq=False)
class ReportedAlgorithm:
    """One algorithm with one set of parameters and, on each instance, one budget."""

    name: str
    label: str
    position: int  # among all of the report's
    colour: str = "#000000"  # the same in every plot


@dataclass(frozen=True, eq=False)
class Sample:
    """The runs of one algorithm on one instance. They differ in nothing but their seeds."""

    instance: ReportedInstance
    algorithm: ReportedAlgorithm
    budget: BudgetInfo  # as asked for
    runs: Sequence[RecordedRun]  # those that ended normally, feasible or not
    failed: Sequence[RecordedRun] = ()
    missing_seeds: frozenset[int] = frozenset()  # planned, and with no sound record yet
    short_of_time: Sequence[RecordedRun] = ()  # starved on the wall clock: in no figure
    failed_attempts: int = 0  # earlier attempts that failed, and that a later one has replaced
    seeds_elsewhere: frozenset[int] = frozenset()  # run under other conditions: in another column
    scores: dict[str | None, Any] = field(default_factory=dict, init=False)  # kept by `Scores.of`

    @property
    def missing(self) -> int:
        return len(self.missing_seeds)

    @property
    def recorded(self) -> list[RecordedRun]:
        return [*self.runs, *self.failed]

    @property
    def planned(self) -> int:
        return len(self.runs) + len(self.failed) + self.starved + self.missing

    @cached_property
    def seeds(self) -> frozenset[int]:
        """The seeds with which its algorithm has run on its instance."""
        return self.seeds_elsewhere.union(run.record.seed for run in self.recorded)

    @cached_property
    def feasible(self) -> int:
        return sum(run.outcome.feasible for run in self.runs)

    @property
    def starved(self) -> int:
        return len(self.short_of_time)

    @property
    def why_no_value(self) -> str:
        """What a plot says in place of a sample that gives it nothing to draw."""
        if not self.runs:
            return "every run failed" if self.failed else "no run yet"
        return "no value" if self.feasible else "no feasible run"


def uneven_seeds(samples: Iterable[Sample]) -> frozenset[int]:
    """The seeds that only some of one instance's samples have, of those that have begun."""
    seeds = {sample.seeds for sample in samples if sample.runs or sample.failed}
    if len(seeds) < 2:
        return frozenset()
    return frozenset.union(*seeds) - frozenset.intersection(*seeds)


def on_common_seeds(samples: Sequence[Sample]) -> list[Sample]:
    """The samples of one instance, without their `uneven_seeds`. Every comparison uses these."""
    absent = uneven_seeds(samples)
    if not absent:
        return list(samples)

    def present(runs: Sequence[RecordedRun]) -> list[RecordedRun]:
        return [run for run in runs if run.record.seed not in absent]

    return [replace(s, runs=present(s.runs), failed=present(s.failed)) for s in samples]


@dataclass(frozen=True)
class Results:
    """A grid of samples, which may have holes."""

    instances: Sequence[ReportedInstance]
    algorithms: Sequence[ReportedAlgorithm]
    samples: Mapping[tuple[ReportedInstance, ReportedAlgorithm], Sample]
    experiments: Sequence[str] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)  # the plans' `report` sections
    left_out: int = 0  # records that no plan names
    unsound: Sequence[str] = ()  # for each record that cannot be true: which run, and why
    at: float | None = None  # the seconds after which the runs were cut short
    quoted: Sequence[Any] = ()  # figures from the user's own file of published results

    def __iter__(self) -> Iterator[Sample]:
        return iter(self.samples.values())

    @property
    def datasets(self) -> list[str]:
        return list(dict.fromkeys(instance.dataset for instance in self.instances))

    @property
    def from_table(self) -> bool:
        """Whether some runs come from a runs.csv, and so have no trajectories or solutions."""
        return any(run.folder is None for sample in self for run in sample.recorded[:1])

    @property
    def records(self) -> list[Record]:
        """Each run's record once, failed runs' too."""
        runs = (run for sample in self for run in sample.recorded)
        return list({run.record.id: run.record for run in runs}.values())

    def on(self, instance: ReportedInstance) -> list[Sample]:
        return list(filter(None, (self.samples.get((instance, one)) for one in self.algorithms)))

    def of(self, algorithm: ReportedAlgorithm) -> list[Sample]:
        return list(filter(None, (self.samples.get((one, algorithm)) for one in self.instances)))

    def by_dataset(self) -> list["Results"]:
        return self._parts

    @cached_property
    def _parts(self) -> list["Results"]:
        return [self.keep(s for s in self if s.instance.dataset == name) for name in self.datasets]

    def select(
        self, datasets: Sequence[str], instances: Sequence[str], algorithms: Sequence[str]
    ) -> "Results":
        """Keep what the names or globs match. An empty list keeps everything."""
        if not (datasets or instances or algorithms):
            return self
        return self.keep(
            sample
            for sample in self
            if matches(sample.instance.dataset, datasets)
            and matches(sample.instance.name, instances)
            and matches(sample.algorithm.name, algorithms)
        )

    def only(self, algorithms: Iterable[ReportedAlgorithm]) -> "Results":
        wanted = set(algorithms)
        return self.keep(sample for sample in self if sample.algorithm in wanted)

    def keep(self, samples: Iterable[Sample]) -> "Results":
        kept = {(sample.instance, sample.algorithm): sample for sample in samples}
        used = {side for place in kept for side in place}
        return replace(
            self,
            instances=[instance for instance in self.instances if instance in used],
            algorithms=[each for each in self.algorithms if each in used],
            samples=kept,
        )


def matches(name: str, patterns: Sequence[str]) -> bool:
    """By name or glob. `e2sa` also matches the points of its sweep, such as `e2sa[beta=2]`."""
    exact = name in patterns or name.partition("[")[0] in patterns
    return not patterns or exact or any(fnmatchcase(name, each) for each in patterns)
