"""Run `auto` beside UniTime's solver for ITC-2019, in one grid.

    python -m analysis.costs unitime CHECKOUT CPSOLVER [--seconds 60] [--instances NAME ...]

The checkouts are of tomas-muller/cpsolver-itc2019 and UniTime/cpsolver. Java gets the
`target/classes` of each, and the jars in their `target` and `lib`. An interrupted grid resumes, and
the runs at one limit of UniTime are kept beside those at another.
"""

import argparse
import os
import sys
from pathlib import Path

import pandas as pd

import etp_exp
from analysis import kept
from analysis.costs import itc2019
from analysis.costs.adapters import unitime as adapter
from etp_exp.algorithms import Executable

_GRACE = 600  # seconds, for its loading and its last pass over the students


def unitime(checkout: Path, cpsolver: Path) -> Executable:
    configuration = checkout.resolve() / "configuration" / "default.cfg"
    if not (configuration.is_file() and (checkout / "target" / "classes").is_dir()):
        sys.exit(f"{checkout} is no built checkout of cpsolver-itc2019")
    patterns = ("target/classes", "target/*.jar", "lib/*.jar")
    roots = checkout.resolve(), cpsolver.resolve()
    paths = [path for root in roots for pattern in patterns for path in sorted(root.glob(pattern))]
    command = (sys.executable, adapter.__file__, os.pathsep.join(map(str, paths)))
    arguments = (str(configuration), "{instance}", "{output}", "{seconds:.0f}", "{seed}")
    code = [file for path in paths for file in (path, *sorted(path.rglob("*"))) if file.is_file()]
    files = tuple(map(str, (adapter.__file__, configuration, *code)))
    return Executable((*command, *arguments), margin=0, grace=_GRACE, files=files)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("checkout", type=Path, metavar="CHECKOUT")
    add("cpsolver", type=Path, metavar="CPSOLVER")
    add("--instances", nargs="+", default=itc2019.TUNED_ON + itc2019.HELD_OUT, metavar="NAME")
    add("--seconds", type=float, default=60)
    add("--auto-seconds", type=float, help="a limit for auto alone; by default, UniTime's")
    add("--seeds", type=int, default=1)
    add("--workers", type=int, default=1)
    add("--output", type=Path, default=Path("results/peers"))
    given = parser.parse_args()
    auto = {"base": "auto", "budget_scale": (given.auto_seconds or given.seconds) / given.seconds}
    runs = etp_exp.run(
        algorithms={"ours": "ours", "unitime": unitime(given.checkout, given.cpsolver)},
        variants={"ours": auto},
        datasets=["itc2019"],
        instances=given.instances,
        seeds=given.seeds,
        seconds=given.seconds,
        workers=given.workers,
        output=given.output / f"itc2019_{given.seconds:g}s",
        mlflow=False,
    )
    runs["algorithm"] = runs["algorithm"].replace("ours", "auto")
    earlier = kept.read(kept.FOLDER).get(itc2019.BESIDE_UNITIME)
    runs["unitime_seconds"] = given.seconds
    key = ["algorithm", "instance", "unitime_seconds", "seed"]
    runs = pd.concat([earlier, runs], ignore_index=True).drop_duplicates(key, keep="last")
    kept.write(kept.FOLDER, itc2019.BESIDE_UNITIME, runs)
    itc2019.write_page()


if __name__ == "__main__":
    main()
