"""`archive`: pack a study, with its code and instances, for a referee."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from etp_exp.cli.configs import add_config_dir
from etp_exp.handover.archiving import archive


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the study's output folder")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.zip")
    add_config_dir(parser)


def run(arguments: Namespace) -> int:
    file = archive(arguments.folder, arguments.out, config_dirs=arguments.config_dir)
    print(f"wrote {file} ({file.stat().st_size / 1e6:.1f} MB); its README.md has the commands")
    return 0
