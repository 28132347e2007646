"""A study is an ordinary experiment whose runs are kept, so that a page can be made from them."""

import argparse
import math
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

import etp_exp
from analysis import kept


@dataclass(frozen=True)
class Study:
    name: str
    topic: str  # a name for several studies, such as their paper's
    minutes: float  # of search on one core; an estimate, where most runs end before their limit
    grid: dict[str, Any]  # the arguments of `etp_exp.run`
    scale: float = 1.0  # of its limits

    def run(
        self, folder: Path, scale: float = 1, workers: int | None = None, dry_run: bool = False
    ) -> pd.DataFrame:
        """MLflow is left out unless the grid asks for it, since it takes time from the runs."""
        return etp_exp.run(
            **{"mlflow": False} | self.grid,
            name=self.name,
            output=folder,
            config_dirs=[Path(__file__).with_name("conf")],
            budget={"scale": scale * self.scale},
            workers=workers,
            rerun="stale",
            dry_run=dry_run,
        )

    def first(self, count: int, runs: pd.DataFrame) -> "Study":
        """The same study on only so many of the instances that these runs of it have."""
        names = runs["instance"].unique()
        minutes = self.minutes * min(count / len(names), 1)
        return replace(self, minutes=minutes, grid=self.grid | {"instances": list(names[:count])})


def grid(algorithms: str, datasets: str, seconds: float | None, **keys: Any) -> dict[str, Any]:
    """Its variants run too."""
    names = [*algorithms.split(), *keys.get("variants", ())]
    return {
        "algorithms": names,
        "datasets": datasets.split(),
        "seconds": seconds,
        "seeds": 1,
    } | keys


def variant(base: str, stage: str, **parameters: Any) -> dict[str, Any]:
    return {"base": base, "set": {f"{stage}.{key}": value for key, value in parameters.items()}}


def itc2002(*numbers: int) -> list[str]:
    return [f"competition{number:02}" for number in numbers]


def itc2007(*numbers: int) -> list[str]:
    return [f"comp-2007-2-{number}" for number in numbers]


def parse(
    parser: argparse.ArgumentParser,
    studies: Sequence[Study],
    output: Path,
) -> argparse.Namespace:
    """Adds the options for running studies. The result's `studies` are the chosen ones."""
    known = list(dict.fromkeys([*(each.topic for each in studies), *(s.name for s in studies)]))
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"only these, of {', '.join(known)}")
    add("--scale", type=float, default=1.0, help="multiplies every limit")
    add("--instances", type=int, metavar="N", help="only the first N of each study")
    add("--workers", type=int, help="runs at a time; by default, one for each core")
    add("--output", type=Path, default=output, help="for records and reports")
    add("--kept", type=Path, default=kept.FOLDER, help="for the runs that the page is made from")
    add("--dry-run", action="store_true", help="only print the plans and their cost")
    add("--page-only", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    names = set(arguments.names or known)
    for name in names - set(known):
        parser.error(f"no topic or study is called {name}; there are {', '.join(known)}")
    for option in ("scale", "instances", "workers"):
        value = getattr(arguments, option)
        if value is not None and not 0 < value < math.inf:
            parser.error(f"--{option} must be positive, not {value}")
    chosen = [study for study in studies if names & {study.topic, study.name}]
    arguments.studies, count = chosen, arguments.instances
    if count:
        runs = kept.read(kept.FOLDER)
        for name in {study.name for study in chosen} - runs.keys():
            parser.error(f"--instances needs kept runs of {name}, and {kept.FOLDER} has none")
        arguments.studies = [study.first(count, runs[study.name]) for study in arguments.studies]
    return arguments


def run_and_write(
    arguments: argparse.Namespace, write: Callable[[argparse.Namespace], None]
) -> int:
    """Run the chosen studies, then write the pages. Returns the exit status."""
    try:
        failed = 0 if arguments.page_only else _run_and_keep(arguments)
        if not arguments.dry_run:
            write(arguments)
    except etp_exp.InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 1 if failed else 0


def _run_and_keep(arguments: argparse.Namespace) -> int:
    """Returns the number of runs that failed."""
    chosen, failed = arguments.studies, 0
    minutes = arguments.scale * sum(study.minutes for study in chosen)
    print(f"About {minutes:.0f} core-minutes of search, in {', '.join(s.name for s in chosen)}\n")
    for study in chosen:
        folder = arguments.output / study.name
        runs = study.run(folder, arguments.scale, arguments.workers, arguments.dry_run)
        if not arguments.dry_run:
            instances = etp_exp.report.table(folder, "instances").set_index(["Part", "Instance"])
            if "Stemming (seconds)" in instances:  # only a `Problem` is stemmed
                stemming = instances["Stemming (seconds)"].rename("stemming_seconds")
                runs = runs.join(stemming, on=["dataset", "instance"])
            kept.write(arguments.kept, study.name, runs)
            failed += (runs["status"] == "failed").sum()
    return failed


def markdown(
    heads: Sequence[str], rows: Iterable[Sequence[object]], texts: int | None = None
) -> str:
    """A table. The columns after the first `texts` are set to the right."""
    rules = ["---" if texts is None or at < texts else "--:" for at in range(len(heads))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [heads, rules, *rows])
