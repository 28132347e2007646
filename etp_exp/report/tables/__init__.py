"""The kinds of table. Each turns results and a request into tables, most into one per dataset."""

from collections.abc import Callable, Iterator

from etp_exp.report.items import Table
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.tables import costs, feasibility, pairs, ranks, setup, study

MAKERS: dict[str, Callable[[Results, Request], Iterator[Table]]] = {
    "results": costs.results_tables,
    "published": costs.published_tables,
    "feasibility": feasibility.feasibility_tables,
    "unplaced": feasibility.unplaced_tables,
    "study": study.study_tables,
    "tests": pairs.significance_tables,
    "wins": pairs.wins_tables,
    "ranks": ranks.rank_tables,
    "instances": setup.instance_tables,
    "protocol": setup.protocol_tables,
}
