"""From what a user names to the runs that a report is of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from etp_exp.config.validation import as_list
from etp_exp.errors import InputError
from etp_exp.report import cutting
from etp_exp.report.collecting import Folders, arrange, collect
from etp_exp.report.measures import MEASURES
from etp_exp.report.quoted import read_quoted
from etp_exp.report.reading import read_frame
from etp_exp.report.results import Results
from etp_exp.report.settings import Settings, check_settings

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class Cut:
    """Which of the stored runs to report on, and what to put beside them.

    Attributes:
        unplanned: Whether the records that a folder's plan does not name count too.
        datasets: Only these, by name or glob. Likewise `instances` and `algorithms`.
        at: Take each run as it stood after so many seconds.
        published_file: A CSV file of figures from the literature.
    """

    unplanned: bool = False
    datasets: Sequence[str] = ()
    instances: Sequence[str] = ()
    algorithms: Sequence[str] = ()
    at: float | None = None
    published_file: str | PathLike | None = None

    def __post_init__(self) -> None:
        if self.at is not None and not (isinstance(self.at, int | float) and 0 < self.at < inf):
            raise InputError(f"`at` must be a positive number of seconds, not {self.at!r}")

    @classmethod
    def take_from(cls, options: dict[str, Any], unplanned: bool = False) -> "Cut":
        """Remove its keys from the options. One name may stand for a list of them."""
        given = {key: options.pop(key) for key in cls.__annotations__ if key in options}
        for key in ("datasets", "instances", "algorithms"):
            given[key] = [str(name) for name in as_list(given.get(key) or [])]
        given.setdefault("unplanned", unplanned)
        return cls(**given)


def load(source: "Folders | DataFrame", cut: Cut, *, trajectories: bool = False) -> Results:
    """The runs of result folders, of a runs.csv or of a DataFrame, as cut."""
    if isinstance(source, str | PathLike | Sequence):
        wanted = trajectories or cut.at is not None
        results = collect(source, unplanned=cut.unplanned, trajectories=wanted)
    else:
        results = arrange(read_frame(source))
    if cut.published_file:
        results = replace(results, quoted=read_quoted(Path(cut.published_file), results))
    results = cutting.chosen(results, cut.datasets, cut.instances, cut.algorithms)
    if cut.at is None:
        return results
    require_trajectories(results)
    return cutting.after(results, cut.at)


def require_trajectories(results: Results) -> None:
    if results.from_table:
        raise InputError("a table of runs has no trajectories; give the result folder")


def settings_for(results: Results, options: dict[str, Any]) -> Settings:
    """The plans' settings, with the caller's options in their place.

    A name that matches nothing is a mistake in those, though not in a config that has been cut.
    """
    return check_settings({**results.settings, **resolved(results, options)})


def resolved(results: Results, options: dict[str, Any]) -> dict[str, Any]:
    """The options, with their baseline checked and their measure's name in full."""
    baseline, measure = options.get("baseline"), options.get("measure")
    if baseline is not None:
        cutting.require_matches("baseline", [str(baseline)], [a.name for a in results.algorithms])
    if measure is None:
        return options
    if measure == "objective":  # it is never ranked without the infeasibility, as `cost` does
        measure = "cost"
    if results.at is not None and str(measure) not in MEASURES:
        raise InputError(
            f"trajectories hold no measure {measure!r}, so with `at` choose from "
            + ", ".join(MEASURES)
        )
    return options | {"measure": cutting.measure_named(results, measure)}
