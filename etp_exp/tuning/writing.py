"""What a search leaves beside its runs: a table of the trials, and the winner's config."""

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path

from omegaconf import OmegaConf

from etp_exp.atomic import write_atomically
from etp_exp.tuning.keys import Tuning
from etp_exp.tuning.score import TrialScore
from etp_exp.tuning.tuner import Trial


def write_trials(tuning: Tuning, trials: Sequence[Trial]) -> Path:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(["trial", *trials[0].settings, *TrialScore._fields])
    table.writerows([trial.number, *trial.settings.values(), *trial.score] for trial in trials)
    write_atomically(file := tuning.folder / "trials.csv", text.getvalue())
    return file


def write_winner(tuning: Tuning, winner: Trial) -> Path:
    """It lies under algorithm/, so the output folder is a config folder."""
    assert winner.algorithm
    stages = json.loads(json.dumps(winner.algorithm.config))
    note = f"{tuning.algorithm}, as tuned by {tuning.name}: {winner}"
    file = tuning.folder / "algorithm" / f"{tuning.tuned}.yaml"
    write_atomically(file, f"# {' '.join(note.split())}\n{OmegaConf.to_yaml({'stages': stages})}")
    return file
