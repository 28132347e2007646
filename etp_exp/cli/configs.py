"""The options of every command that reads configs."""

from argparse import ArgumentParser


def add_config_dir(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--config-dir",
        "-cd",
        action="append",
        default=[],
        metavar="DIR",
        help="a folder with your own algorithm/, dataset/ and experiment/ configs",
    )


def add_overrides(parser: ArgumentParser, help: str | None = None) -> None:
    """Hydra's overrides, and the folders that they may draw on."""
    parser.add_argument("overrides", nargs="*", metavar="OVERRIDE", help=help)
    add_config_dir(parser)
