"""Find the benchmark files on this machine, and download those that are missing."""

import hashlib
import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from etp_exp.datasets.catalogue import Source
from etp_exp.errors import InputError
from etp_exp.formats.output import writing
from etp_exp.paths import expanded, user_cache
from etp_exp.problem.wording import counted, listed

_TIMEOUT_SECONDS = 20
_PAUSES_SECONDS = (1, 2, 4)
_BUSY = (408, 429)  # HTTP's Request Timeout and Too Many Requests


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
    """Try again after a fault that may pass: a broken connection, a busy server, wrong content."""
    import requests

    for pause in (*_PAUSES_SECONDS, None):
        lasting = False
        try:
            answer = requests.get(source.url, timeout=_TIMEOUT_SECONDS)
        except requests.exceptions.ChunkedEncodingError:
            cause = "the connection broke off"
        except requests.RequestException:
            cause = "the server cannot be reached; are you offline?"
        else:
            if not answer.ok:
                cause = f"the server answered {answer.status_code} {answer.reason}"
                lasting = answer.status_code < 500 and answer.status_code not in _BUSY
            elif hashlib.sha256(answer.content).hexdigest() != source.sha256:
                cause = "what arrived does not match its checksum"
            else:
                with writing(folder / source.file) as draft:
                    draft.write_bytes(answer.content)
                return
        if lasting or pause is None:
            raise _failure(cause, missing)
        print(f"  trying again in {pause} s: {cause}", file=sys.stderr, flush=True)
        time.sleep(pause)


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
