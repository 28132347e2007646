"""A parameter study: one mean for each dataset and variant, as in Goh et al.'s Tables 5 to 8."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from etp_exp.datasets import published
from etp_exp.report.measures import NOTE, Scores, measure_title
from etp_exp.report.results import Contender, Results
from etp_exp.report.settings import Request
from etp_exp.report.table import Column, Entry, Table
from etp_exp.report.tables.entries import EMPTY, marks, run_counts, usual_notes
from etp_exp.report.tables.literature import Literature, exclusions
from etp_exp.report.wording import DASH, dataset_title, protocol, sentence


def study_tables(results: Results, request: Request) -> Iterator[Table]:
    """The request's published methods belong to its algorithms, in the same order."""
    names = request.algorithms or list(dict.fromkeys(each.name for each in results.contenders))
    keys = dict(zip(names, request.published, strict=False))
    rows = []
    notes: list[str] = []
    for part in results.by_dataset():
        rows.append([Entry(dataset_title(part)), *_means(part, results, request.measure)])
        if keys:
            rows += _published(part, results, keys, request.measure, notes)
    caption = (
        f"{sentence(measure_title(results.rows, request.measure))}: the mean over each dataset's "
        f"instances. A dash means that some run or instance has no such value. {protocol(results)}"
    )
    columns = [Column("Dataset", left=True), *(Column(each.label) for each in results.contenders)]
    yield Table(
        "", caption, columns, rows, notes=usual_notes(results, rows) + list(dict.fromkeys(notes))
    )


def _means(part: Results, whole: Results, measure: str | None) -> list[Entry]:
    entries, means = zip(*(_mean(part, each, measure) for each in whole.contenders), strict=True)
    known = [round(mean, 9) for mean in means if mean is not None]
    lead = min(known) if known and len(means) > 1 and not (measure or "").startswith(NOTE) else None
    return [
        replace(entry, bold=mean is not None and round(mean, 9) == lead)
        for entry, mean in zip(entries, means, strict=True)
    ]


def _mean(part: Results, contender: Contender, measure: str | None) -> tuple[Entry, float | None]:
    """Instances weigh the same, however many of their runs have ended."""
    column = [Scores(sample, measure) for sample in part.of(contender)]
    counts = run_counts(part.of(contender), sum(len(each.infeasible) for each in column))
    if sum(each.complete for each in column) < len(part.rows):
        return Entry(DASH, {"mean": None, **counts}, marks(counts)), None
    mean = fmean(each.mean or 0 for each in column)
    text = column[0].measure.text(mean, mean=True)
    return Entry(text, {"mean": mean, **counts}, marks(counts)), mean


def _published(
    part: Results, whole: Results, keys: dict[str, str], measure: str | None, notes: list[str]
) -> list[list[Entry]]:
    """A row of the paper's means, if ours are over the same instances. Adds to `notes`."""
    literature = Literature.of(part, measure)
    notes += exclusions(part)
    methods = [literature.methods.get(keys.get(each.name, "")) for each in whole.contenders]
    if not any(methods):
        return []
    names = sorted(literature.names.get(row, "") for row in part.rows)
    if names != sorted(published.instances(literature.dataset)):
        notes.append(
            f"The published means for {part.datasets[0]} are left out: "
            "they are over all its instances, and ours are not."
        )
        return []
    row = [Entry(f"{part.datasets[0]}, published")]
    for method in methods:
        figure = method.figures.get(published.WHOLE_DATASET) if method else None
        row.append(Entry(figure.mean, {"mean": float(figure.mean)}) if figure else EMPTY)
        if method:
            notes.append(
                f"Published: from {method.source}; limit: {method.limit}; {method.runs} runs."
            )
    return [row]
