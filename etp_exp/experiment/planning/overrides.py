"""Hydra's habits on an experiment's command line: singular keys, comma lists and sweeps."""

import re
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from etp_exp.config.composing import quoted_value, split_override, sweep_values
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.keys import MOST_POINTS, MOST_SEEDS, Config

KEYS = ["experiment", *(field.name for field in fields(Config))]
PLURALS = {key: f"{key}s" for key in ("algorithm", "dataset", "instance", "seed")}

_LISTS = (*PLURALS.values(), "rerun", "reuse", "report.tables", "report.plots", "report.statistics")
_HYDRAS_OWN = {
    "hydra.run.dir": "output=DIR names the output folder",
    "hydra.sweep.dir": "output=DIR names the output folder",
    "hydra.job.name": "name=NAME names the experiment",
    "hydra.searchpath": "--config-dir DIR adds a config folder",
    "hydra.sweeper.params": "sweep a parameter with set.ALGORITHM.STAGE.PARAMETER=1,2,4",
    "hydra/sweeper": "`etp-exp tune` searches parameters",
    "hydra.sweeper": "`etp-exp tune` searches parameters",
    "hydra/launcher": "give workers=N or address=HOST:PORT, or use `etp-exp submit` for Slurm",
    "hydra.launcher": "give workers=N or address=HOST:PORT, or use `etp-exp submit` for Slurm",
    "hydra": "leave it out; `etp-exp --help` lists what there is",
}


def read_overrides(words: Sequence[str]) -> tuple[dict[str, str], dict[str, Any]]:
    """The text of each key's value, with every list and sweep in brackets under its own key.

    A list of seeds comes second, as numbers, since Hydra would take seconds over a long one.
    """
    texts = dict(_normalised(*_split(word)) for word in words)
    if re.fullmatch(r"\[[0-9]{1,30}(,[0-9]{1,30})*\]", texts.get("seeds", "")):
        seeds = texts.pop("seeds").strip("[]").split(",")
        return texts, {"seeds": list(map(int, seeds))}
    return texts, {}


def _split(word: str) -> tuple[str, str]:
    if word.startswith("~"):
        key = word[1:].partition("=")[0]
        raise InputError(
            f"{word}: keys cannot be deleted; write {key}=null, or {key}=[] for a list"
        )
    key, value = split_override(word)
    for advice in (text for prefix, text in _HYDRAS_OWN.items() if key.startswith(prefix)):
        raise InputError(f"{key}: Hydra's own settings are not used; {advice}")
    head = key.partition(".")[0]
    if key not in PLURALS and head not in KEYS:
        if head == "algorithm":
            raise InputError(f"{key}: a parameter is set as set.ALGORITHM.STAGE.PARAMETER=VALUE")
        raise InputError(unknown("key", head, KEYS))
    return key, value


def _normalised(key: str, value: str) -> tuple[str, str]:
    if key == "reuse" and value not in ("", "null") and value[0] not in "['\"":  # paths, as typed
        return key, f"[{','.join(map(quoted_value, value.split(',')))}]"
    most = MOST_SEEDS if key in ("seed", "seeds") else MOST_POINTS
    values = None if key == "experiment" and "," not in value else sweep_values(key, value, most)
    if values is None and (key == "seed" or key.startswith("sweep.")) and value[:1] not in "[{":
        values = [value]  # seed=3 is that one seed, and seeds=3 is a count
    key = PLURALS.get(key, key)
    if values is None:
        return key, value
    if key.startswith("set."):
        key = f"sweep.{key.removeprefix('set.')}"
    if key not in _LISTS and not key.startswith("sweep."):
        advice = "run one command for each"
        if key.startswith(("budget.", "limits.")):
            advice = (
                "to compare budgets, add variants.NAME.base=ALGORITHM variants.NAME.budget_scale=2"
            )
        raise InputError(f"{key}={value}: {key} takes one value; {advice}")
    return key, f"[{','.join(values)}]"
