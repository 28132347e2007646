"""The options of every command that reads configs."""

from argparse import Action, ArgumentParser
from typing import Any


def add_config_dir(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--config-dir",
        "-cd",
        action="append",
        default=[],
        metavar="DIR",
        help="a folder with your own algorithm/, dataset/ and experiment/ configs "
        "(default: ./conf, if it holds any)",
    )


def add_overrides(parser: ArgumentParser, help: str | None = None) -> Action:
    """Hydra's overrides, and the folders that they may draw on."""
    overrides: Any = parser.add_argument("overrides", nargs="*", metavar="OVERRIDE", help=help)
    overrides.completer = _complete
    add_config_dir(parser)
    modes = ("--multirun", "-m", "--run", "-r")
    parser.add_argument(*modes, action="store_true", help="optional: comma lists always work")
    return overrides


def add_experiment_options(parser: ArgumentParser) -> Action:
    parser.add_argument("--cfg", "-c", nargs="?", const="job", metavar="job")
    parser.add_argument("--resolve", action="store_true")  # values are always resolved
    return add_overrides(parser)


def _complete(**context: Any) -> list[str]:
    from etp_exp.cli.override_completion import complete_override

    return complete_override(**context)
