"""Which published figures may stand beside ours, and their cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from etp_exp.datasets import published
from etp_exp.datasets.published import Figure, Method
from etp_exp.paths import CONF, PACKAGE
from etp_exp.problem.wording import counted, listed
from etp_exp.report.items import Column, Entry
from etp_exp.report.measures import Levels, measure_for
from etp_exp.report.quoted import methods_on
from etp_exp.report.results import ReportedAlgorithm, ReportedInstance, Results
from etp_exp.report.tables.entries import EMPTY, levels_data
from etp_exp.report.wording import DASH

_LITERAL = "_literal"  # ends the name of a config that follows a paper's text


@dataclass(frozen=True)
class Literature:
    """What is published of one measure on the instances of one of our datasets."""

    dataset: str  # in the catalogue
    measure: str
    names: dict[ReportedInstance, str]  # in the catalogue, where the content is the benchmark's
    from_user: list[Method]  # out of the user's file, which goes by the instances' own names

    @classmethod
    def of(cls, results: Results, measure: str | None) -> "Literature":
        benchmarks = {instance: _benchmark(instance) for instance in results.instances}
        found = {instance: name.split("/", 1) for instance, name in benchmarks.items() if name}
        first = next(iter(found), results.instances[0])
        dataset, measure = found[first][0] if found else "", measure_for(first, measure).name
        names = {instance: name for instance, (home, name) in found.items() if home == dataset}
        return cls(dataset, measure, names, methods_on(results, measure))

    @property
    def methods(self) -> dict[str, Method]:
        return published.methods(self.dataset, self.measure)

    @property
    def has_best_known(self) -> bool:
        known = published.best_known(self.dataset, self.measure)
        return any(name in known for name in self.names.values())

    def named(self, keys: Sequence[str]) -> list[Method]:
        return [self.methods[key] for key in keys if key in self.methods]

    def usual(self, results: Results) -> list[Method]:
        """The methods that our algorithms follow, and the leading ones."""
        ours = {algorithm.name.removesuffix(_LITERAL) for algorithm in results.algorithms}
        return [each for each in self.methods.values() if each.algorithm in ours or each.leading]

    def figure(self, method: Method, instance: ReportedInstance) -> Figure | None:
        name = instance.name if method in self.from_user else self.names.get(instance, "")
        return method.figures.get(name)

    def entry(self, method: Method, instance: ReportedInstance) -> Entry:
        """The figures with the digits that were printed."""
        figure = self.figure(method, instance)
        if figure is None:
            return EMPTY
        printed = {key: text for key, text in figure._asdict().items() if text}
        pairs = {key: Levels(*published.levels(text)) for key, text in printed.items()}
        two_level = measure_for(instance, self.measure).two_level
        if not (two_level or any(map(published.is_pair, figure))):
            text = f"{figure.best} ({figure.mean})".strip() if figure.mean else figure.best
            return Entry(text, {key: pair.objective for key, pair in pairs.items()})
        texts = (text if published.is_pair(text) else text and f"(0, {text})" for text in figure)
        data: dict[str, float] = {}
        for key, pair in pairs.items():
            data |= levels_data(pair, key)
        return Entry(" / ".join(text or DASH for text in texts), data)

    def notes(self, results: Results, methods: Sequence[Method]) -> list[str]:
        remarks = [published.REMARKS.get(f"{self.dataset}/{name}") for name in self.names.values()]
        remarks += dict.fromkeys(method.remark for method in methods)
        unconfirmed = [one.label for one in self.names if one.info and one.info.unconfirmed]
        if unconfirmed:
            remarks.append(
                f"The file of {listed(unconfirmed)} is unconfirmed. We know it by its name alone, "
                "so its content may differ from that of the published figures."
            )
        return [*sources(methods), *filter(None, remarks), *exclusions(results)]


def departures(results: Results) -> list[str]:
    """Say which algorithms are our reading of a paper, and name the literal configs."""
    names = dict.fromkeys(
        algorithm.name.partition("[")[0]
        for algorithm in results.algorithms
        if _is_built_in(results, algorithm)
    )
    return [
        f"Our {name} departs from the method as its paper prints it. The config {name}{_LITERAL} "
        "follows the paper's text."
        for name in names
        if name + _LITERAL in _literal_configs()
    ]


@cache
def _literal_configs() -> set[str]:
    return {file.stem for file in (CONF / "algorithm").glob(f"*{_LITERAL}.yaml")}


def _is_built_in(results: Results, algorithm: ReportedAlgorithm) -> bool:
    """A table of runs from other software may have an `sa` too, but not with our stages."""
    runs = (run for sample in results.of(algorithm) for run in sample.recorded)
    stages = next((run.record.algorithm.stages.values() for run in runs), ())
    return any(str(stage.get("_target_")).startswith(f"{PACKAGE.name}.") for stage in stages)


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
    return [f"Source of {listed(names, most=20)}: {source}." for source, names in labels.items()]


def exclusions(results: Results) -> list[str]:
    """Say which instances are not compared with published figures, and why."""
    reasons: dict[str, list[str]] = {}
    quoted = {figure.instance for figure in results.quoted}
    for instance in results.instances:
        if not instance.info or _benchmark(instance) or instance.name in quoted:
            continue
        if "." in instance.info.options.get("type", "") or not instance.info.hash:
            continue  # nobody expects any for a user's own type, or from another program's table
        if instance.info.synthetic:
            reason = "synthetic instances have none"
        elif instance.info.goal == "periods":
            reason = "the published figures are costs, but the goal here is the fewest periods"
        elif instance.info.options.keys() & {"terms", "weights"}:
            reason = "the dataset has terms or weights of its own"
        elif instance.info.options.keys() & {"seats", "domains"}:
            reason = "the dataset has seats or domains of its own"
        else:
            reason = "the content is not that of any benchmark that we know"
        reasons.setdefault(reason, []).append(instance.label)
    return [
        f"No published figures stand beside {listed(names, most=4)}: {reason}."
        for reason, names in reasons.items()
    ]
