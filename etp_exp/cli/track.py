"""Log a folder's records to MLflow: those that the store lacks, and so all for a new store."""

import argparse
import sys
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.experiment.tracking import receipt
from etp_exp.experiment.tracking.errors import check_store, explain
from etp_exp.experiment.tracking.mirror import Mirror
from etp_exp.log import warn
from etp_exp.records import read_plan, record_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folders", type=Path, nargs="+", metavar="DIR", help="output folders")
    parser.add_argument("--name", help="the MLflow experiment; by default the name of the grid")


def run(arguments: argparse.Namespace) -> int:
    for folder in arguments.folders:
        for cause in GridStatus.of_plan(folder).damaged:
            warn(f"{cause}; it is left out")
        plan = read_plan(folder)
        assert plan
        name = arguments.name or plan.experiment
        try:
            check_store()
            count = Mirror(folder, name).complete()
        except InputError:
            raise
        except Exception as error:  # from MLflow, its database or the network
            cause = explain(error, name, folder)
            print(f"error: cannot log {folder} to MLflow: {cause}", file=sys.stderr)
            return 1
        total = len(record_files(folder))
        print(f"{folder}: {count} of {total} runs newly logged to the experiment {name}")
        print(*receipt.directions(folder), sep="\n")
    return 0
