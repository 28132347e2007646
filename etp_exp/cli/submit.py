"""Hand an experiment to Slurm."""

import argparse
import sys
from contextlib import closing

from etp_exp.cli.configs import add_overrides
from etp_exp.errors import InputError
from etp_exp.experiment.agenda import Agenda
from etp_exp.experiment.cluster import slurm, slurm_queue
from etp_exp.experiment.locking import has_driver
from etp_exp.experiment.planning.folder_plan import adopt_plan
from etp_exp.experiment.planning.problems import ProblemCache
from etp_exp.experiment.planning.request import plan
from etp_exp.experiment.planning.summary import describe_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_overrides(
        parser,
        "those of an experiment, with slurm.partition, slurm.account, slurm.time, and "
        "slurm.nodes or slurm.array; dry_run=true prints the script",
    )


def run(arguments: argparse.Namespace) -> int:
    grid = plan(arguments.overrides, arguments.config_dir)
    config = grid.config
    words = [word for word in arguments.overrides if not word.lstrip("+").startswith("dry_run=")]
    words += [f"--config-dir={folder}" for folder in arguments.config_dir]
    slurm.refuse_unfit_job(grid)
    script = slurm.job_script(grid, words)
    print(describe_plan(grid, on_this_machine=False), file=sys.stderr)
    if config.dry_run:
        print(script, end="")
        return 0
    cells = grid.cells()  # here, because compute nodes are often offline
    with closing(ProblemCache()) as problems:  # and bad input should not wait in a queue
        problems.add(cells)
    agenda = Agenda.of_grid(config, cells, on_this_machine=False)
    for line in (*agenda.notes, *agenda.hints()):
        print(line, file=sys.stderr)
    try:
        if has_driver(config.folder):  # the plan is that one's until the new job starts
            print(f"A driver is at work in {config.folder}; its plan stays.", file=sys.stderr)
        else:
            adopt_plan(config.folder, agenda.plan)
    except OSError as error:
        raise InputError(f"output={config.folder}: cannot write there: {error.strerror}") from None
    job = slurm.submit(grid, words)
    slurm_queue.remember(config.folder, job)
    print(f"Submitted job {job}. `etp-exp status {config.folder}` follows it.")
    return 0
