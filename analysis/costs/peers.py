"""Run `auto` beside Müller's and Van Bulck et al.'s solvers, at equal time on this machine.

    python -m analysis.costs peers --muller CHECKOUT --van-bulck CHECKOUT [DATASET ...] [--every N]

The checkouts are of tomas-muller/cpsolver-itc2007 and davidvanbulck/ITC-2007-CETT, each built as
its authors say. Every grid is an ordinary experiment, so an interrupted one resumes.
"""

import argparse
import sys
from pathlib import Path

import pandas as pd

import etp_exp
from analysis import kept
from analysis.costs.adapters import van_bulck as adapter
from analysis.costs.matching import mean_costs, times_to_match
from etp_exp.algorithms import Executable

TRACKS = {"itc2007_exam": "exam", "itc2007_pe": "tim", "itc2007_cb": "ctt"}
# `auto` cools over its whole budget, so what it reaches in less time takes a run of its own.
FRACTIONS = (200, 100, 50, 20, 10, 4)


def muller(checkout: Path, track: str) -> Executable:
    jar = next(checkout.resolve().rglob("itc2007.jar"), None)
    if not jar:
        sys.exit(f"{checkout} holds no itc2007.jar: build it first")
    one_core = ("-XX:ActiveProcessorCount=1", "-XX:+UseSerialGC")
    arguments = (track, "{instance}", "{output}", "{seconds:.0f}", "{seed}")
    return Executable(
        ("java", *one_core, "-jar", str(jar), *arguments), grace=10, files=(str(jar),)
    )


def van_bulck(checkout: Path, speeds: Path, names: list[str]) -> Executable:
    """Its speed on each instance is measured first, outside the runs' time."""
    program = checkout.resolve() / "EasyLocal"
    if not program.is_file():
        sys.exit(f"there is no {program}: build it first")
    speeds.mkdir(parents=True, exist_ok=True)
    for name in names:
        adapter.measure_speed(program, etp_exp.read(f"itc2007_exam/{name}").source, speeds)
    command = (sys.executable, adapter.__file__, str(program), str(speeds.resolve()))
    arguments = ("{instance}", "{output}", "{seconds}", "{seed}")
    return Executable((*command, *arguments), grace=60, files=(str(program), adapter.__file__))


def summarise(dataset: str, runs: pd.DataFrame) -> None:
    limit = runs["budget_seconds"].max()
    full = runs[runs["budget_seconds"] == limit]
    table = mean_costs(full, "algorithm")
    lines = []
    for name, own in full.groupby("algorithm", sort=False):
        line = (
            f"{name}: sum {table[name].sum():.1f}; {own['feasible'].sum()} of {len(own)} runs "
            f"feasible, {(own['status'] != 'ok').sum()} failed, {own['starved'].sum()} starved; "
            f"they took {own['seconds'].min():.1f} to {own['seconds'].max():.1f} s"
        )
        if name != "auto":
            table[f"seconds to match {name}"] = times = times_to_match(runs, name)
            line += f"; auto matches it in {times.median():g} s at the median"
        lines.append(line)
    print(f"\n## {dataset}, {limit:g} s\n\n{table.to_string()}\n", *lines, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("datasets", nargs="*", metavar="DATASET", help=", ".join(TRACKS))
    parser.add_argument("--muller", type=Path, metavar="CHECKOUT")
    parser.add_argument("--van-bulck", type=Path, metavar="CHECKOUT", help="for the exams")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth instance")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path("results/peers"))
    parser.add_argument("--keep", action="store_true", help="keep the runs for the manual's table")
    given = parser.parse_args()
    if wrong := set(given.datasets) - set(TRACKS):
        parser.error(f"no peer solves {', '.join(wrong)}")
    for dataset in given.datasets or TRACKS:
        names = list(etp_exp.report.published(dataset).index)[:: given.every]
        peers = {"muller": muller(given.muller, TRACKS[dataset])} if given.muller else {}
        if given.van_bulck and dataset == "itc2007_exam":
            peers["van_bulck"] = van_bulck(given.van_bulck, given.output / "speeds", names)
        if not peers:
            print(f"{dataset} is left out: no checkout of a solver for it was named")
            continue
        grids = [
            etp_exp.run(
                algorithms={"auto": "auto", **(peers if fraction == 1 else {})},
                datasets=[dataset],
                instances=names,
                seeds=given.seeds,
                seconds=given.seconds / fraction,
                workers=given.workers,
                output=given.output / f"{dataset}_{given.seconds / fraction:g}s",
                mlflow=False,
            )
            for fraction in (1, *FRACTIONS)
        ]
        runs = pd.concat(grids, ignore_index=True)
        summarise(dataset, runs)
        if given.keep:
            kept.write(kept.FOLDER, f"peers_{dataset}", runs)


if __name__ == "__main__":
    main()
