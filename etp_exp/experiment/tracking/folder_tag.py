"""The tag that says from which folder a run was logged, without giving away the folder's path.

A copy of a folder must find the original again, so as not to delete runs that the original still
holds. The path is therefore kept in the user's cache, which nobody publishes.
"""

import os
from contextlib import suppress
from pathlib import Path

from etp_exp.experiment.planning.specs import digest
from etp_exp.experiment.tracking.entries import storable
from etp_exp.paths import user_cache


def tag_of(folder: Path) -> str:
    """The folder's name, and a hash of its path."""
    folder = folder.resolve()
    tag = f"{storable(folder.name)} {digest(folder)}"
    with suppress(OSError):
        _note(tag).parent.mkdir(parents=True, exist_ok=True)
        _note(tag).write_bytes(os.fsencode(folder))
    return tag


def folder_of(tag: str) -> Path | None:
    """None if the tag was given by another user or machine. Older stores hold the path itself."""
    if tag.startswith("/"):
        return Path(tag)
    with suppress(OSError):
        return Path(os.fsdecode(_note(tag).read_bytes()))
    return None


def _note(tag: str) -> Path:
    return user_cache() / "mlflow-folders" / digest(tag)
