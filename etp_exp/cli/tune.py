"""`tune`: search an algorithm's parameters, and test the best on held-out instances."""

from argparse import ArgumentParser, Namespace

from rich.console import Console

from etp_exp import report
from etp_exp.cli import resuming
from etp_exp.cli.configs import add_overrides
from etp_exp.config.folders import config_folders
from etp_exp.errors import HaltedError
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.summary import describe_plan
from etp_exp.experiment.reporting import report_on
from etp_exp.experiment.session import Session
from etp_exp.log import warn
from etp_exp.tuning.keys import compose
from etp_exp.tuning.score import TrialScore
from etp_exp.tuning.tuner import OutOfTimeError, Trial, Tuner
from etp_exp.tuning.writing import withdraw_winner, write_trials, write_winner


def add_arguments(parser: ArgumentParser) -> None:
    add_overrides(
        parser, "+tuning=NAME, and any of its keys: trials=100 budget.seconds=5 dry_run=true"
    )


def run(arguments: Namespace) -> int:
    folders = config_folders(arguments.config_dir)
    tuner = Tuner(compose(arguments.overrides, folders), folders)
    tuning = tuner.tuning
    report.check_settings(tuning.report)
    print(describe_plan(tuner.training))
    print(f"  and as much again for each of {tuning.trials} trials of", ", ".join(tuner.space.keys))
    print(describe_plan(tuner.test({})), flush=True)
    if tuning.dry_run:
        return 0
    try:
        return _tune(tuner, Console())
    except KeyboardInterrupt as stop:
        return resuming.interrupted(stop)
    except OutOfTimeError:
        return resuming.out_of_time()
    except (HaltedError, OSError) as error:
        return resuming.halted(error)


def _tune(tuner: Tuner, console: Console) -> int:
    winner, advanced = _search(tuner, console)
    grid = tuner.test(winner.settings)
    defaults, tuned = _compare(grid, console, advanced)
    verdict = report_on(grid.config.folder, console)
    print(f"Best on the training runs: {winner}")
    if tuner.trials[0].score <= winner.score:
        print(f"It did not beat the {tuner.trials[0]}")
    print(f"On the held-out runs: {tuned}; the defaults: {defaults}")
    if tuner.has_lost(tuned, defaults):
        print("It lost there, so keep the defaults. No config is written.")
        aside = withdraw_winner(tuner.tuning)
        if aside:
            print(f"The config of an earlier search is set aside as {aside}")
    else:
        print(f"Config: {write_winner(tuner.tuning, winner)}")
    failed = defaults.failed + tuned.failed
    if failed:
        print(f"{failed} held-out runs failed: `etp-exp status {grid.config.folder} --logs`")
    console.print(verdict, soft_wrap=True)
    return 1 if failed else 0


def _search(tuner: Tuner, console: Console) -> tuple[Trial, bool]:
    """The best trial, and whether any run was new."""
    config, cells = tuner.training.config, tuner.training_cells()
    with Session(config.folder, config.name, config, console) as session:
        try:
            tuner.search(session, cells)
        finally:
            if tuner.trials:
                print(f"Trials: {write_trials(tuner.tuning, tuner.trials)}", flush=True)
    report.write_runs_csv(config.folder)
    winner = tuner.winner()
    if not winner:
        raise HaltedError("every trial failed, was rejected or repeated the defaults")
    return winner, session.has_advanced


def _compare(grid: Grid, console: Console, advanced: bool) -> list[TrialScore]:
    """Run the held-out experiment. Returns the scores of the defaults and of the winner."""
    config, cells = grid.config, grid.cells()
    with Session(config.folder, config.name, config, console) as session:
        session.has_advanced = advanced
        status = session.run(cells, config.seeds, config.report)
        session.finish()
        if status.is_cut_short:
            raise OutOfTimeError
        for warning in status.warnings():
            warn(warning)
        scores = []
        for entry in grid.algorithms:
            own = [cell for cell in cells if cell.algorithm is entry.algorithm]
            records = session.records(own, config.seeds)
            scores.append(TrialScore.of(records, len(own) * len(config.seeds)))
    return scores
