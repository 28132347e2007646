"""Read an instance by its path, or by its name in a dataset."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike, fspath
from os.path import lexists
from pathlib import Path
from typing import Any

from etp_exp import formats
from etp_exp.adapters import instance_file
from etp_exp.adapters.types import TypeName
from etp_exp.config.folders import config_folders
from etp_exp.datasets.dataset import Dataset, load_dataset
from etp_exp.errors import InputError, suggestion
from etp_exp.paths import config_files
from etp_exp.problem import Goal


def read(
    path: str | PathLike[str],
    *,
    periods: int | None = None,
    goal: Goal | None = None,
    formulation: str | None = None,
    terms: Iterable[str] = (),
    weights: Mapping[str, int] | None = None,
    seats: int | None = None,
    type: TypeName | None = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Read an instance.

    Args:
        path: The instance's file, whose name and content tell its format, or a college's folder.
            Where there is no such file, "DATASET/INSTANCE" names an instance of a built-in
            dataset or of one in `./conf`. It is downloaded or generated if need be, and read
            with the dataset's options unless you give others.
        periods: The number of periods, for Carter's format, whose files fix none.
        goal: "cost" (the default), "feasibility", or for Carter's format "periods".
        formulation: For `.ctt` and `.ectt` files, "UD1" to "UD5". The default is "UD2".
        terms: Cost terms to add, as a dataset's config names them.
        weights: Other weights for some terms, by name.
        seats: For Carter's format, the most students who may sit exams in one period.
        type: A problem type of your own, as its class or as "module.Class".
        options: Keywords for that type's `read`. `{"instance": ID}` picks one from an archive.

    Returns:
        The problem: a `Problem`, or an object of its own type for XHSTT, ITC-2019 and yours.

    Raises:
        InputError: The file is missing or bad, or an option does not apply to it.

    Example:
        >>> problem = etp_exp.read("socha/medium01")
        >>> problem = etp_exp.read("comp01.ectt", formulation="UD4")
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"an instance is a path or a name, not {path!r}")
    given: dict[str, Any] = {
        "periods": periods,
        "goal": goal,
        "formulation": formulation,
        "weights": weights,
    }
    given |= {"seats": seats, "type": type, "options": options}
    if isinstance(type, str):
        config_folders([])  # so that a module in the current folder can be imported
    keys: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    keys |= {"terms": terms} if terms else {}
    dataset = _dataset_of(fspath(path))
    if dataset:
        chosen: Any = {"formulation": formulation} if formulation else {}  # it picks the file
        (instance,) = replace(dataset, **chosen).instances([fspath(path).partition("/")[2]])
        path, keys = instance.path, instance.options | keys
    return instance_file.read(Path(path), keys)


def _dataset_of(text: str) -> Dataset | None:
    """The dataset that "DATASET/INSTANCE" names, if the text is no path."""
    name, _, instance = text.partition("/")
    if lexists(text) or not (name and instance) or "/" in instance:
        return None
    if any(instance.lower().endswith(suffix) for suffix in (*formats.SUFFIXES, ".xml")):
        return None
    folders = [] if name in config_files("dataset") else config_folders([])
    known = config_files("dataset", folders)
    if name in known:
        return load_dataset(name, folders)
    hint = suggestion(name, known)
    if hint and not lexists(name):
        raise InputError(f"{text}: no such file, and no dataset {name!r}{hint}")
    return None
