"""Run an experiment from Hydra overrides."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict

import yaml
from rich.console import Console

from etp_exp.cli import resuming
from etp_exp.cli.configs import add_experiment_options
from etp_exp.errors import HaltedError, InputError, unknown
from etp_exp.experiment.driver import drive
from etp_exp.experiment.keys import Config
from etp_exp.experiment.planning.overrides import KEYS, PLURALS
from etp_exp.experiment.planning.request import plan

_OPTIONS = ("--config-dir", "--cfg", "--multirun", "--shell-completion", "--help", "--version")
_IN_PLACE_OF_HYDRAS = {
    ("--config-name", "-cn"): "name an experiment with +experiment=NAME",
    ("--config-path", "-cp"): "add a folder of configs with --config-dir DIR",
    ("--info", "-i"): "`etp-exp list` names the configs, and --cfg job prints the composed one",
    ("--package", "-p"): "--cfg job prints the whole config",
    ("--experimental-rerun",): "use `etp-exp repeat RECORD` for one run, or rerun=all",
}


def run(words: Sequence[str]) -> int:
    arguments = _parse(words)
    grid = plan(arguments.overrides, arguments.config_dir)
    if arguments.cfg:
        print(_as_file(grid.config), end="")
        return 0
    try:
        status = drive(grid, Console())
    except KeyboardInterrupt as stop:
        return resuming.interrupted(stop)
    except HaltedError as error:
        return resuming.halted(error)
    if status and status.is_cut_short:
        return resuming.out_of_time()
    return 1 if status and (status.failed or status.given_up) else 0


def _parse(words: Sequence[str]) -> argparse.Namespace:
    for flags, advice in _IN_PLACE_OF_HYDRAS.items():
        for flag in {word.partition("=")[0] for word in words}.intersection(flags):
            raise InputError(f"Hydra's {flag} is not supported; {advice}")
    parser = argparse.ArgumentParser("etp-exp", usage="etp-exp [OVERRIDE ...] [--config-dir DIR]")
    add_experiment_options(parser)
    arguments, strays = parser.parse_known_intermixed_args(words)
    for stray in strays:
        key = stray.lstrip("-").partition("=")[0].replace("-", "_")
        key = f"budget.{key}" if key in ("seconds", "iterations", "itc") else key
        if key.partition(".")[0] in (*KEYS, *PLURALS):
            raise InputError(f"{stray}: an experiment's keys take no dashes; write {key}=VALUE")
        raise InputError(unknown("option", stray, _OPTIONS))
    if arguments.cfg not in (None, "job", "all"):
        raise InputError(f"--cfg {arguments.cfg}: only the job has a config; write --cfg job")
    return arguments


def _as_file(config: Config) -> str:
    """The config as an experiment's file, with every key."""
    values = json.loads(json.dumps(asdict(config)))
    if config.seeds == tuple(range(1, len(config.seeds) + 1)):
        values["seeds"] = len(config.seeds)
    first = ("name", "algorithms", "variants", "set", "sweep", "datasets", "instances", "seeds")
    values = dict.fromkeys((*first, "limits", "budget", "report")) | values
    return "# @package _global_\n" + yaml.safe_dump(values, sort_keys=False, allow_unicode=True)
