"""Run the solvers of XHSTT, keep their runs, and write the tables of docs/xhstt.md.

    python -m analysis.costs xhstt [--seconds 60] [--seeds 1] [--algorithms auto school_sa]
    python -m analysis.costs xhstt --khe CHECKOUT --seconds 10

Only runs that are not kept yet are made, so the same command with more seeds or another limit adds
to the tables. The checkout holds Kingston's KHE, built as its author says. KHE then runs beside
`auto` in one grid, and scores the timetables of `auto` too.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd

import etp_exp
from analysis import kept
from analysis.costs import pages
from analysis.costs.adapters import khe as adapter
from analysis.costs.xhstt_tables import BESIDE_KHE, OURS, TABLES
from etp_exp.algorithms import Executable

PAGE = Path(__file__).parents[2] / "docs" / "xhstt.md"
FIRST_SEED = 101  # tuning used lower ones
_RUN = ["algorithm", "instance", "budget_seconds", "seed"]


def revision() -> str:
    """That of each XHSTT method. Kept runs of other revisions are of another search."""
    stamp = Path(etp_exp.__file__).parent / "experiment" / "revisions.json"
    methods = json.loads(stamp.read_text())["methods"]
    return " ".join(f"{n}:{m['revision']}" for n, m in methods.items() if n.startswith("xhstt."))


def kept_runs(study: str) -> pd.DataFrame:
    runs = kept.read(kept.FOLDER).get(study, pd.DataFrame(columns=[*_RUN, "revision"]))
    return runs[runs["revision"] == revision()]


def keep(study: str, new: pd.DataFrame) -> None:
    tables = [table for table in (kept_runs(study), new.assign(revision=revision())) if len(table)]
    runs = pd.concat(tables).drop_duplicates(_RUN, keep="last").sort_values(_RUN)
    kept.write(kept.FOLDER, study, runs)


def grid(given: argparse.Namespace, name: str, **keys: object) -> tuple[Path, pd.DataFrame]:
    folder = given.output / name
    common = {"seconds": given.seconds, "workers": given.workers, "mlflow": False}
    return folder, etp_exp.run(datasets=["xhstt"], output=folder, **common, **keys)


def add_our_runs(given: argparse.Namespace) -> None:
    for seed in range(FIRST_SEED, FIRST_SEED + given.seeds):
        for algorithm in given.algorithms:
            done = set(kept_runs(OURS)[_RUN].itertuples(index=False, name=None))
            missing = [
                n for n in given.instances if (algorithm, n, given.seconds, seed) not in done
            ]
            if missing:
                name = f"{algorithm}_{given.seconds:g}s_{seed}"
                _, runs = grid(given, name, algorithms=[algorithm], instances=missing, seeds=[seed])
                keep(OURS, runs[runs["status"] == "ok"])


def add_runs_beside_khe(given: argparse.Namespace) -> None:
    """KHE has no seed, so it runs once, beside the last seed of `auto`."""
    program = next((file for file in given.khe.resolve().rglob("khe") if file.is_file()), None)
    if not program:
        sys.exit(f"{given.khe} holds no program called khe: build it first")
    command = (
        sys.executable,
        adapter.__file__,
        str(program),
        "{instance}",
        "{output}",
        "{seconds}",
    )
    khe = Executable(command, margin=0, grace=2, files=(str(program), adapter.__file__))
    folder, runs = grid(
        given,
        f"khe_{given.seconds:g}s",
        algorithms={"auto": "auto", "khe": khe},
        instances=given.instances,
        seeds=[FIRST_SEED + given.seeds - 1],
    )
    keep(BESIDE_KHE, runs[~runs["starved"].fillna(False)])
    ours = runs[(runs["algorithm"] == "auto") & (runs["status"] == "ok")]
    keep(OURS, ours)
    for _, run in ours.iterrows():
        theirs = cost_by_khe(program, folder / run["solution"])
        if theirs != (run["infeasibility"], run["objective"]):
            sys.exit(f"KHE gives {folder / run['solution']} the cost {theirs}, unlike our checker")
    print(f"KHE gives all {len(ours)} timetables of auto the cost that our checker does.")


def cost_by_khe(program: Path, archive: Path) -> tuple[int, ...]:
    """KHE copies an archive with a report of its own on each solution."""
    copy = subprocess.run([program, "-w", archive], capture_output=True, check=True).stdout
    root = ElementTree.fromstring(copy)
    tags = ("InfeasibilityValue", "ObjectiveValue")
    return tuple(int(root.findtext(f".//Report/{tag}", "")) for tag in tags)


def main() -> None:
    everything = list(etp_exp.report.published("xhstt").index)
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("--seconds", type=float, default=60)
    add("--seeds", type=int, default=1)
    add("--algorithms", nargs="+", default=["auto"], metavar="NAME")
    add("--instances", nargs="+", default=everything, choices=everything, metavar="NAME")
    add("--khe", type=Path, metavar="CHECKOUT")
    add("--workers", type=int, default=1)
    add("--output", type=Path, default=Path("results/xhstt"), help="for records and reports")
    add("--page-only", action="store_true", help="run nothing")
    given = parser.parse_args()
    if not given.page_only:
        (add_runs_beside_khe if given.khe else add_our_runs)(given)
    PAGE.write_text(pages.filled(PAGE, kept.read(kept.FOLDER), TABLES), encoding="utf-8")
    print(f"Page: {PAGE}")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:  # the same command resumes
        sys.exit(130)
