"""The kinds of table. Each turns results and a request into tables, most into one per dataset."""

from collections.abc import Callable, Iterator

from etp_exp.report.items import Table
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.tables import (
    costs,
    feasibility,
    overview,
    ranks,
    runtime,
    setup,
    significance,
    study,
)

MAKERS: dict[str, Callable[[Results, Request], Iterator[Table]]] = {
    "overview": overview.overview_tables,
    "results": costs.results_tables,
    "published": costs.published_tables,
    "feasibility": feasibility.feasibility_tables,
    "unplaced": feasibility.unplaced_tables,
    "runtime": runtime.runtime_tables,
    "sweep": overview.sweep_tables,
    "study": study.study_tables,
    "tests": significance.significance_tables,
    "wins": significance.wins_tables,
    "ranks": ranks.rank_tables,
    "pairs": ranks.pair_tables,
    "instances": setup.instance_tables,
    "protocol": setup.protocol_tables,
}
