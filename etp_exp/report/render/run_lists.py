"""The runs behind the page's cells, with links to their records and timetables."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from etp_exp.records import record_path
from etp_exp.records.sample import is_short_of_time
from etp_exp.report.items import Entry
from etp_exp.report.measures import measure_for
from etp_exp.report.results import RecordedRun, Results, Sample


class RunLists:
    """A list for each sample that has runs. templates/runs.js shows it when a cell is clicked."""

    def __init__(self, results: Results, report_folder: Path) -> None:
        self._samples = [sample for sample in results if sample.recorded or sample.short_of_time]
        self._numbers = {(s.instance, s.algorithm): at for at, s in enumerate(self._samples)}
        self._way_to = cache(lambda folder: os.path.relpath(folder, report_folder.resolve()))

    def number(self, entry: Entry) -> int | None:
        """The number of the list that a cell leads to, if it leads to one."""
        sample = entry.sample
        return None if sample is None else self._numbers.get((sample.instance, sample.algorithm))

    def data(self) -> list[dict[str, Any]]:
        return list(map(self._listing, self._samples))

    def _listing(self, sample: Sample) -> dict[str, Any]:
        """The best run is first. What all the links start with is given once, to save room."""
        runs = sorted(sample.recorded, key=lambda run: run.record.rank)
        runs += sample.short_of_time
        links = [self._links(run) for run in runs]
        starts = [_shared_start(kind) for kind in zip(*links, strict=True)]
        rows = []
        for run, own in zip(runs, links, strict=True):
            outcome = run.record.outcome
            seconds = round(outcome.seconds, 2) if outcome and outcome.seconds is not None else None
            ends = [
                link and link.removeprefix(start) for link, start in zip(own, starts, strict=True)
            ]
            rows.append([run.record.seed, _result(run, sample), seconds, *ends])
        title = f"{sample.algorithm.label} on {sample.instance.label}"
        return {"title": title, "starts": starts, "runs": rows}

    def _links(self, run: RecordedRun) -> list[str | None]:
        """To its record and its timetable. A run that was read from a table has neither."""
        if run.folder is None:
            return [None, None]
        outcome = run.record.outcome
        paths = [record_path(Path(), run.file_stem), outcome and outcome.solution_path]
        way = self._way_to(run.folder)
        return [quote(os.fsencode(f"{way}/{path}")) if path else None for path in paths]


def _shared_start(links: Iterable[str | None]) -> str:
    return os.path.commonprefix(list(filter(None, links)))  # noqa: RUF071 - by character, as meant


def _result(run: RecordedRun, sample: Sample) -> str:
    outcome = run.record.outcome
    if outcome is None:
        return "failed: " + (run.record.error or "").strip().partition("\n")[0][:200]
    if is_short_of_time(run.record):
        return "starved, and so in no figure"
    measure = measure_for(sample.instance, "cost")
    cost = measure.value(run)
    if outcome.feasible:
        return "feasible" if cost is None else measure.text(cost)
    if measure.two_level and outcome.objective is not None:
        return f"{outcome.objective}, with infeasibility {outcome.infeasibility}"
    return f"infeasible ({outcome.infeasibility})"
