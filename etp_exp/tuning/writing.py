"""What a search leaves beside its runs: a table of the trials, and the winner's config."""

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path

from omegaconf import OmegaConf

from etp_exp.atomic import write_atomically
from etp_exp.records.set_aside import new_place
from etp_exp.tuning.keys import Tuning
from etp_exp.tuning.tuner import Trial

_SCORES = ("failed", "infeasible", "unplaced", "infeasibility", "cost", "effort")


def write_trials(tuning: Tuning, trials: Sequence[Trial]) -> Path:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(["trial", *trials[0].settings, *_SCORES])
    for trial in trials:
        scores = [getattr(trial.score, name) for name in _SCORES]
        table.writerow([trial.number, *trial.settings.values(), *scores])
    file = tuning.folder / "trials.csv"
    write_atomically(file, text.getvalue())
    return file


def write_winner(tuning: Tuning, winner: Trial) -> Path:
    """It lies under algorithm/, so the output folder is a config folder."""
    assert winner.algorithm
    config = {"stages": json.loads(json.dumps(winner.algorithm.config))}
    if winner.algorithm.cores > 1:
        config["cores"] = winner.algorithm.cores
    if winner.algorithm.clock:
        config["clock"] = winner.algorithm.clock
    note = f"{tuning.algorithm}, as tuned by {tuning.name}: {winner}"
    file = _winner_file(tuning)
    write_atomically(file, f"# {' '.join(note.split())}\n{OmegaConf.to_yaml(config)}")
    return file


def withdraw_winner(tuning: Tuning) -> Path | None:
    """Set aside the config of an earlier search, which would pass for this one's result."""
    file = _winner_file(tuning)
    if not file.exists():
        return None
    aside = new_place(tuning.folder) / file.name
    aside.parent.mkdir(parents=True)
    return file.rename(aside)


def _winner_file(tuning: Tuning) -> Path:
    return tuning.folder / "algorithm" / f"{tuning.tuned}.yaml"
