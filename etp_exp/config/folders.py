"""The user's config folders, and the files in them and in ours."""

import sys
from collections.abc import Sequence
from pathlib import Path

from etp_exp.errors import InputError, unknown
from etp_exp.paths import config_files, expanded, group_files

GROUPS = ("algorithm", "dataset", "experiment", "tuning")
_LOCAL = Path("conf")
_DATASET_OPTIONS = {
    "type",
    "options",
    "goal",
    "formulation",
    "terms",
    "weights",
    "seats",
    "domains",
}
_MOST_VALUES_GLANCED_AT = 10_000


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
    files = config_files(group, folders)
    if name not in files:
        raise InputError(unknown_config(group, name, list(files)))
    if not folders and not (_LOCAL / "custom.yaml").exists():  # which marks a checkout of ours
        for own in group_files(_LOCAL, group):
            if own.stem == name and _is_for_us(own):
                raise InputError(f"{own}: the name is taken by {files[name]}; rename it")
    return files[name]


def unknown_config(group: str, name: str, known: Sequence[str]) -> str:
    if name in (file.stem for file in group_files(_LOCAL, group)):
        return f"unknown {group} {name!r}; to read it from ./conf, give --config-dir conf"
    return unknown(group, name, known)


def _local_folder() -> list[Path]:
    """A config.yaml marks the folder of a Hydra application: another one, or our checkout."""
    files = [file for group in GROUPS for file in group_files(_LOCAL, group)]
    if any(_LOCAL.glob("config.y*ml")) or not any(map(_is_for_us, files)):
        return []
    return [_LOCAL]


def _is_for_us(file: Path) -> bool:
    """A file with a slip counts as ours, so that the user hears of the slip on naming it."""
    from etp_exp.config.yaml_file import load_yaml

    try:
        values = load_yaml(file, _MOST_VALUES_GLANCED_AT)
    except InputError:
        return True
    if "etp_exp." in str(values):
        return True
    keys = set(values) if isinstance(values, dict) else set()
    match file.parent.name:
        case "algorithm":
            return "stages" in keys and "_target_" in str(values)
        case "dataset":
            return keys - _DATASET_OPTIONS in ({"folder"}, {"benchmark"}, {"generate"})
        case "tuning":
            return keys >= {"algorithm", "parameters", "train"}
    parents = values["defaults"] if "defaults" in keys else None
    ours = list(config_files("experiment"))
    builds_on_ours = isinstance(parents, list) and any(parent in ours for parent in parents)
    return builds_on_ours or keys >= {"algorithms", "datasets"}
