"""The user's config folders, and the files in them and in ours."""

import sys
from collections.abc import Sequence
from pathlib import Path

from etp_exp.errors import InputError, unknown
from etp_exp.paths import CONF, config_files, expanded

GROUPS = ("algorithm", "dataset", "experiment", "tuning")
_LOCAL = Path("conf")


def config_folders(given: Sequence[str | Path]) -> list[Path]:
    """The folders that are `given`, or else ./conf if it is meant for us.

    The modules in and beside them become importable.
    """
    given = [given] if isinstance(given, str | Path) else given
    folders = [expanded(folder).resolve() for folder in given or _local_folder()]
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder}: no such folder")
    for place in (Path.cwd(), *folders, *(folder.parent for folder in folders)):
        if str(place) not in sys.path:
            sys.path.append(str(place))
    return folders


def config_file(group: str, name: str, folders: Sequence[Path] = ()) -> Path:
    """The file of the algorithm, dataset, experiment or tuning with that name."""
    if name not in (files := config_files(group, folders)):
        raise InputError(unknown_config(group, name, list(files)))
    return files[name]


def unknown_config(group: str, name: str, known: Sequence[str]) -> str:
    if name in (file.stem for file in _files(_LOCAL, group)):
        return f"unknown {group} {name!r}; to read it from ./conf, give --config-dir conf"
    return unknown(group, name, known)


def _local_folder() -> list[Path]:
    """A config.yaml marks the folder of a Hydra application: another one, or our checkout."""
    files = [file for group in GROUPS for file in _files(_LOCAL, group)]
    if not files or any(_LOCAL.glob("config.y*ml")) or not any(map(_is_for_us, files)):
        return []
    try:
        for group in GROUPS:
            config_files(group, [_LOCAL])
    except InputError as error:
        print(f"warning: ./conf is not read: {error}", file=sys.stderr)
        return []
    return [_LOCAL]


def _files(folder: Path, group: str) -> list[Path]:
    return sorted((folder / group).glob("*.y*ml"))


def _is_for_us(file: Path) -> bool:
    import yaml

    try:
        values = yaml.safe_load(file.read_bytes())
    except (OSError, ValueError, yaml.YAMLError):
        return False
    keys = set(values) if isinstance(values, dict) else set()
    match file.parent.name:
        case "algorithm":
            return keys == {"stages"} and "_target_" in str(values)
        case "dataset":
            others = keys - {"goal", "formulation", "terms", "weights", "seats", "domains"}
            return others in ({"folder"}, {"benchmark"}, {"generate"})
        case "tuning":
            return keys >= {"algorithm", "parameters", "train"}
    parents = values["defaults"] if "defaults" in keys else None
    ours = [each.stem for each in _files(CONF, "experiment")]
    builds_on_ours = isinstance(parents, list) and any(parent in ours for parent in parents)
    return builds_on_ours or keys >= {"algorithms", "datasets"}
