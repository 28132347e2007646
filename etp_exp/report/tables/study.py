"""A parameter study: one mean for each dataset and variant, as in Goh et al.'s Tables 5 to 8."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from etp_exp.datasets import published
from etp_exp.datasets.published import Method
from etp_exp.problem.wording import counted
from etp_exp.report.items import Column, Entry, Table
from etp_exp.report.measures import Levels, is_note, measure_title
from etp_exp.report.results import ReportedAlgorithm, Results, on_common_seeds
from etp_exp.report.settings import Request
from etp_exp.report.stats.averages import mean_levels
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.entries import EMPTY, levels_data, run_counts, sample_marks, usual_notes
from etp_exp.report.tables.literature import Literature, exclusions
from etp_exp.report.wording import DASH, dataset_title, protocol, sentence


def study_tables(results: Results, request: Request) -> Iterator[Table]:
    """The request's published methods belong to its algorithms, in the same order."""
    names = request.algorithms or list(dict.fromkeys(each.name for each in results.algorithms))
    keys = dict(zip(names, request.published, strict=False))
    rows = []
    notes: list[str] = []
    for part in results.by_dataset():
        name = Entry(dataset_title(part), about=part.datasets[0])
        rows.append([name, *_means(part, results, request.measure)])
        if keys:
            quoted, remarks = _published(part, results, keys, request.measure)
            rows += quoted
            notes += exclusions(part) + remarks
    caption = (
        f"{sentence(measure_title(results.instances, request.measure))}: the mean over each "
        f"dataset's instances. {protocol(results)}"
    )
    if any(entry.text == DASH for row in rows for entry in row):
        notes.insert(0, "A dash means that some run or instance has no value, so there is no mean.")
    columns = [
        Column("Dataset", left=True),
        *(Column(a.label, about=a) for a in results.algorithms),
    ]
    yield Table(
        "", caption, columns, rows, notes=usual_notes(results, rows) + list(dict.fromkeys(notes))
    )


def _means(part: Results, whole: Results, measure: str | None) -> list[Entry]:
    """The bold one has the lowest mean on the seeds that all have."""
    common = part.keep(s for each in part.instances for s in on_common_seeds(part.on(each)))
    entries = [_entry(part, each, measure) for each in whole.algorithms]
    means = [_mean(common, each, measure) for each in whole.algorithms]
    if len(means) < 2 or is_note(measure):
        return entries
    keys = [mean and [round(level, 9) for level in mean] for mean in means]
    lead = min(filter(None, keys), default=[])
    return [
        replace(entry, bold=entry.text != DASH and key == lead)
        for entry, key in zip(entries, keys, strict=True)
    ]


def _mean(part: Results, algorithm: ReportedAlgorithm, measure: str | None) -> Levels | None:
    """Instances weigh the same, however many of their runs have ended."""
    column = [Scores.of(sample, measure) for sample in part.of(algorithm)]
    if not column or len(column) < len(part.instances):
        return None
    if all(each.complete for each in column):
        return Levels(0, fmean(each.mean or 0 for each in column))
    return mean_levels(column)


def _entry(part: Results, algorithm: ReportedAlgorithm, name: str | None) -> Entry:
    column = [Scores.of(sample, name) for sample in part.of(algorithm)]
    counts = run_counts(part.of(algorithm), sum(len(each.infeasible) for each in column))
    mean, marks = _mean(part, algorithm, name), sample_marks(*column)
    if mean is None:
        return Entry(DASH, {"mean": None, **counts}, marks)
    measure = column[0].measure
    if measure.two_level:
        return Entry(
            measure.levels_text(mean, mean=True), levels_data(mean, "mean") | counts, marks
        )
    return Entry(measure.text(mean.objective, mean=True), {"mean": mean.objective, **counts}, marks)


def _published(
    part: Results, whole: Results, keys: dict[str, str], measure: str | None
) -> tuple[list[list[Entry]], list[str]]:
    """A row of the paper's means, if ours are over the same instances; and the notes on that."""
    literature, dataset = Literature.of(part, measure), part.datasets[0]
    methods = [literature.methods.get(keys.get(each.name, "")) for each in whole.algorithms]
    if not any(methods):
        return [], []
    names = sorted(literature.names.get(instance, "") for instance in part.instances)
    if names != sorted(published.instances(literature.dataset)):
        reason = "They cover all its instances, and our runs do not"
        return [], [f"The published means for {dataset} are left out. {reason}."]
    row = [Entry(f"{dataset}, published", about=dataset), *map(_published_mean, methods)]
    return [row], [_source(method) for method in methods if method]


def _published_mean(method: Method | None) -> Entry:
    figure = method.figures.get(published.WHOLE_DATASET) if method else None
    return Entry(figure.mean, {"mean": float(figure.mean)}) if figure else EMPTY


def _source(method: Method) -> str:
    runs = f" Each instance had {counted(method.runs, 'run')}." if method.runs else ""
    limit = method.limit or "unknown"
    return f"The published means are from {method.source}. Their limit: {limit}.{runs}"
