"""Which published figures may stand beside ours, and their cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from etp_exp.datasets import published
from etp_exp.datasets.published import Figure, Method
from etp_exp.problem.wording import counted, listed
from etp_exp.report.measures import measure_for
from etp_exp.report.results import Results, Row
from etp_exp.report.table import Column, Entry
from etp_exp.report.tables.entries import EMPTY


@dataclass(frozen=True)
class Literature:
    """What is published of one measure on the instances of one of our datasets."""

    dataset: str  # in the catalogue
    measure: str
    names: dict[Row, str]  # in the catalogue, for the rows whose content is the benchmark's

    @classmethod
    def of(cls, results: Results, measure: str | None) -> "Literature":
        found = {row: name.split("/", 1) for row in results.rows if (name := _benchmark(row))}
        if not found:
            return cls("", "", {})
        first = next(iter(found))
        dataset = found[first][0]
        names = {row: name for row, (home, name) in found.items() if home == dataset}
        return cls(dataset, measure_for(first, measure).name, names)

    @property
    def methods(self) -> dict[str, Method]:
        return published.methods(self.dataset, self.measure)

    def named(self, keys: Sequence[str]) -> list[Method]:
        return [self.methods[key] for key in keys if key in self.methods]

    def usual(self, results: Results) -> list[Method]:
        """The methods that our algorithms follow, and the leading ones."""
        ours = {contender.name for contender in results.contenders}
        return [each for each in self.methods.values() if each.algorithm in ours or each.leading]

    def figure(self, method: Method, row: Row) -> Figure | None:
        return method.figures.get(self.names.get(row, ""))

    def entry(self, method: Method, row: Row) -> Entry:
        return figure_entry(self.figure(method, row))

    def notes(self, results: Results, methods: Sequence[Method]) -> list[str]:
        remarks = [published.REMARKS.get(f"{self.dataset}/{name}") for name in self.names.values()]
        remarks += [method.remark for method in methods]
        return [*sources(methods), *filter(None, remarks), *exclusions(results)]


def _benchmark(row: Row) -> str | None:
    comparable = row.info and not row.info.synthetic and row.info.goal != "periods"
    return row.info.benchmark if row.info and comparable else None


def method_column(method: Method) -> Column:
    return Column(method.label, "Published", method.limit or "limit unknown")


def figure_entry(figure: Figure | None) -> Entry:
    if figure is None:
        return EMPTY
    text = " ".join(filter(None, [figure.best, figure.mean and f"({figure.mean})"]))
    return Entry(text, {key: float(value) for key, value in figure._asdict().items() if value})


def sources(methods: Sequence[Method]) -> list[str]:
    labels: dict[str, list[str]] = {}
    for method in methods:
        runs = f" ({counted(method.runs, 'run')})" if method.runs else ""
        labels.setdefault(method.source, []).append(method.label + runs)
    return [f"{listed(names, most=20)}: from {source}." for source, names in labels.items()]


def exclusions(results: Results) -> list[str]:
    """Say why instances that have runs stand beside no published figure."""
    reasons: dict[str, list[str]] = {}
    for row in results.rows:
        if not row.info or _benchmark(row):
            continue
        if row.info.synthetic:
            reason = "synthetic instances have none"
        elif row.info.goal == "periods":
            reason = "those that we hold are costs, and the goal here is the fewest periods"
        else:
            reason = "the content is not that of a benchmark in the catalogue"
        reasons.setdefault(reason, []).append(row.label)
    return [
        f"No published figures stand beside {listed(names, most=4)}: {reason}."
        for reason, names in reasons.items()
    ]
