"""Find the benchmark files on this machine, and download those that are missing."""

import hashlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from etp_exp.datasets.catalogue import Source, known_by_name
from etp_exp.errors import InputError
from etp_exp.formats.output import writing
from etp_exp.paths import expanded, user_cache
from etp_exp.problem.wording import counted, listed


def data_folder() -> Path:
    """The folder that `ETP_DATA` names, or else the user's cache."""
    return expanded(os.environ.get("ETP_DATA") or _cache()).absolute()


def fetch(sources: Sequence[Source]) -> Path:
    """Return a folder that holds these files of one dataset, downloading what it lacks."""
    folder = data_folder() / sources[0].dataset
    if _private(sources, folder) or (_missing(sources, folder) and not _writable(folder)):
        folder = _cache() / sources[0].dataset
    missing = _missing(sources, folder)
    for done, source in enumerate(missing):
        progress = f"[{done + 1}/{len(missing)}]"
        print(f"{progress} downloading {source.dataset}/{source.file}", file=sys.stderr, flush=True)
        _download(source, folder, missing[done:])
    return folder


def refuse_if_behind_login(dataset: str, name: str) -> None:
    """Of an instance that is not there: say how to get it, if we cannot download it."""
    if name in known_by_name(dataset):
        raise InputError(
            f"we cannot download {name}: the organisers of {dataset} give it after a login. "
            f"Save it as {data_folder() / dataset / name}.xml"
        )


def _cache() -> Path:
    return user_cache() / "data"


def _missing(sources: Sequence[Source], folder: Path) -> list[Source]:
    return [source for source in sources if not os.path.isfile(folder / source.file)]  # noqa: PTH113


def _private(sources: Sequence[Source], folder: Path) -> bool:
    """Whether one of the files is there, but only for another user to read."""
    files = (folder / source.file for source in sources)
    return any(os.access(file, os.F_OK) and not os.access(file, os.R_OK) for file in files)


def _writable(folder: Path) -> bool:
    nearest = next(path for path in (folder, *folder.parents) if os.access(path, os.F_OK))
    return nearest.is_dir() and os.access(nearest, os.W_OK)


def _download(source: Source, folder: Path, missing: Sequence[Source]) -> None:
    from etp_exp.datasets.web import DownloadError, get

    try:
        content = get(source.url)
    except DownloadError as error:
        raise _failure(str(error), missing) from None
    if hashlib.sha256(content).hexdigest() != source.sha256:
        cause = "what arrived does not match its checksum; does the network want you to log in?"
        raise _failure(cause, missing)
    with writing(folder / source.file) as draft:
        draft.write_bytes(content)


def _failure(cause: str, missing: Sequence[Source]) -> InputError:
    first = missing[0]
    return InputError(
        f"cannot download {first.file}: {cause}\n"
        f"  {data_folder() / first.dataset} lacks {counted(len(missing), 'file')}: "
        f"{listed([source.file for source in missing])}\n"
        f"  The first is at {first.url}\n"
        f"  On a machine that is online, run `etp-exp fetch {first.dataset}` and copy the data "
        "folder here.\n"
        f"  Then set ETP_DATA to the folder that holds {first.dataset}/, as in "
        "`export ETP_DATA=~/timetabling-data`."
    )
