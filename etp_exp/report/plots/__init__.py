"""The kinds of plot. Each turns results and a request into plots, most into one per dataset."""

from collections.abc import Callable, Iterator

from etp_exp.report.items import Plot
from etp_exp.report.plots import comparison, distributions, progress, whole_dataset
from etp_exp.report.results import Results
from etp_exp.report.settings import Request

MAKERS: dict[str, Callable[[Results, Request], Iterator[Plot]]] = {
    "sweep": whole_dataset.sweep_plots,
    "anytime": whole_dataset.anytime_plots,
    "convergence": progress.convergence_plots,
    "run": progress.run_plots,
    "box": distributions.box_plots,
    "time_to_target": distributions.time_to_target_plots,
    "profile": comparison.profile_plots,
    "critical_difference": comparison.critical_difference_plots,
}
