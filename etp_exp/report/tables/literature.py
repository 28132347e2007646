"""Which published figures may stand beside ours, and their cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from etp_exp.datasets import published
from etp_exp.datasets.published import Figure, Method
from etp_exp.problem.wording import counted, listed
from etp_exp.report.items import Column, Entry
from etp_exp.report.measures import measure_for
from etp_exp.report.results import ReportedInstance, Results
from etp_exp.report.tables.entries import EMPTY


@dataclass(frozen=True)
class Literature:
    """What is published of one measure on the instances of one of our datasets."""

    dataset: str  # in the catalogue
    measure: str
    names: dict[ReportedInstance, str]  # in the catalogue, where the content is the benchmark's

    @classmethod
    def of(cls, results: Results, measure: str | None) -> "Literature":
        found = {one: name.split("/", 1) for one in results.instances if (name := _benchmark(one))}
        if not found:
            return cls("", "", {})
        first = next(iter(found))
        dataset = found[first][0]
        names = {instance: name for instance, (home, name) in found.items() if home == dataset}
        return cls(dataset, measure_for(first, measure).name, names)

    @property
    def methods(self) -> dict[str, Method]:
        return published.methods(self.dataset, self.measure)

    def named(self, keys: Sequence[str]) -> list[Method]:
        return [self.methods[key] for key in keys if key in self.methods]

    def usual(self, results: Results) -> list[Method]:
        """The methods that our algorithms follow, and the leading ones."""
        ours = {algorithm.name for algorithm in results.algorithms}
        return [each for each in self.methods.values() if each.algorithm in ours or each.leading]

    def figure(self, method: Method, instance: ReportedInstance) -> Figure | None:
        return method.figures.get(self.names.get(instance, ""))

    def entry(self, method: Method, instance: ReportedInstance) -> Entry:
        if (figure := self.figure(method, instance)) is None:
            return EMPTY
        text = " ".join(filter(None, [figure.best, figure.mean and f"({figure.mean})"]))
        return Entry(text, {key: float(value) for key, value in figure._asdict().items() if value})

    def notes(self, results: Results, methods: Sequence[Method]) -> list[str]:
        remarks = [published.REMARKS.get(f"{self.dataset}/{name}") for name in self.names.values()]
        remarks += [method.remark for method in methods]
        return [*sources(methods), *filter(None, remarks), *exclusions(results)]


def _benchmark(instance: ReportedInstance) -> str | None:
    comparable = instance.info and not instance.info.synthetic and instance.info.goal != "periods"
    return instance.info.benchmark if instance.info and comparable else None


def method_column(method: Method) -> Column:
    return Column(method.label, "Published", method.limit or "limit unknown")


def sources(methods: Sequence[Method]) -> list[str]:
    labels: dict[str, list[str]] = {}
    for method in methods:
        runs = f" ({counted(method.runs, 'run')})" if method.runs else ""
        labels.setdefault(method.source, []).append(method.label + runs)
    return [f"{listed(names, most=20)}: from {source}." for source, names in labels.items()]


def exclusions(results: Results) -> list[str]:
    """Say which instances are not compared with published figures, and why."""
    reasons: dict[str, list[str]] = {}
    for instance in results.instances:
        if not instance.info or _benchmark(instance):
            continue
        if instance.info.synthetic:
            reason = "synthetic instances have none"
        elif instance.info.goal == "periods":
            reason = "those that we hold are costs, and the goal here is the fewest periods"
        elif instance.info.options.keys() & {"terms", "weights"}:
            reason = "the dataset has terms or weights of its own"
        elif instance.info.options.keys() & {"seats", "domains"}:
            reason = "the dataset has seats or domains of its own"
        else:
            reason = "the content is not that of a benchmark in the catalogue"
        reasons.setdefault(reason, []).append(instance.label)
    return [
        f"No published figures stand beside {listed(names, most=4)}: {reason}."
        for reason, names in reasons.items()
    ]
