"""`list`: the algorithms, datasets, experiments, tunings and cost terms that there are."""

import json
import shutil
from argparse import ArgumentParser, Namespace
from itertools import takewhile
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from etp_exp.cli.configs import add_config_dir
from etp_exp.config.folders import GROUPS, config_folders
from etp_exp.config.yaml_file import yaml_text
from etp_exp.errors import InputError, unknown
from etp_exp.log import warn
from etp_exp.paths import CONF, config_files

KINDS = [*(f"{group}s" for group in GROUPS), "terms"]
_WIDEST = 120  # columns


def add_arguments(parser: ArgumentParser) -> None:
    kind = parser.add_argument("kind", nargs="?", help=f"{', '.join(KINDS)} (default: all)")
    kind.completer = lambda **_: KINDS  # type: ignore[attr-defined]
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_config_dir(parser)


def run(arguments: Namespace) -> int:
    kinds = [kind for kind in KINDS if arguments.kind in (None, kind, kind[:-1])]
    if not kinds:
        raise InputError(unknown("kind", arguments.kind, KINDS))
    folders = config_folders(arguments.config_dir)
    found = {
        kind: _terms(folders) if kind == "terms" else _configs(kind, folders) for kind in kinds
    }
    if arguments.json:
        print(json.dumps(found))
    else:
        print("\n\n".join(_table(kind, entries) for kind, entries in found.items()))
    return 0


def _configs(kind: str, folders: list[Path]) -> list[dict[str, Any]]:
    return [
        _entry(name, _opening_comment(file), file)
        for name, file in config_files(kind[:-1], folders).items()
    ]


def _terms(folders: list[Path]) -> list[dict[str, Any]]:
    """The built-in terms, and those of the user's that their datasets name."""
    from etp_exp.datasets import load_dataset
    from etp_exp.problem.terms import listing

    found = {row["name"]: _entry(row["name"], row["description"], None) | row for row in listing()}
    for dataset, file in config_files("dataset", folders).items():
        if not file.is_relative_to(CONF):
            try:
                names = [name for name in load_dataset(dataset, folders).terms if "." in name]
            except InputError as error:
                warn(str(error))
                continue
            found |= {name: _entry(name, f"In the dataset {dataset}.", file) for name in names}
    return list(found.values())


def _entry(name: str, description: str, file: Path | None) -> dict[str, Any]:
    built_in = file is None or file.is_relative_to(CONF)
    return {
        "name": name,
        "description": description,
        "built_in": built_in,
        "file": file and str(file),
    }


def _opening_comment(file: Path) -> str:
    try:
        text = yaml_text(file).removeprefix("---\n")
    except InputError as error:
        warn(str(error))
        return ""
    lines = takewhile(lambda line: line.startswith("#"), text.splitlines())
    return " ".join(line.lstrip("# ").strip() for line in lines if "@package" not in line)


def _table(kind: str, entries: list[dict[str, Any]]) -> str:
    table = Table.grid(Column(no_wrap=True), Column(overflow="fold"), padding=(0, 2))
    for entry in entries:
        owner = "" if entry["built_in"] else "(yours) "
        table.add_row(Text(entry["name"]), Text(owner + entry["description"]))
    console = Console(width=min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST))
    with console.capture() as captured:
        console.print(kind, Padding.indent(table, 2))
    return "\n".join(line.rstrip() for line in captured.get().splitlines())
