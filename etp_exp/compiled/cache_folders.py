"""Where compiled kernels are kept: in one folder for each version, until that falls out of use."""

import hashlib
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import llvmlite
import numba
import numpy as np

from etp_exp.paths import user_cache

_UNUSED_SECONDS = 14 * 24 * 3600
_OUR_FOLDER = re.compile(r"[0-9a-f]{16}")
_OUR_FILE = re.compile(r".*\.[0-9a-f]{16}\.(nbc|lease.*)|\.[0-9a-f]{16}\.draft")


def _version() -> str:
    """A hash of the compilers, and of the sources in this folder, which steer them."""
    tools = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
    digest = hashlib.sha256(str(tools).encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


VERSION = _version()


def folders() -> Iterator[Path]:
    """This version's lasting folder, and then a temporary one for when that cannot be written.

    They hold code that we run, so those of another user are left out, unless the user chose them.
    """
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if chosen:
        yield Path(chosen, "etp_exp", "kernels", VERSION)
    else:
        with suppress(RuntimeError):  # the user has no home
            yield from _if_trusted(user_cache() / "kernels")
    with suppress(FileNotFoundError):  # nor is there a temporary folder
        yield from _if_trusted(Path(tempfile.gettempdir(), f"etp_exp-{os.getuid()}-kernels"))


def _if_trusted(root: Path) -> list[Path]:
    with suppress(OSError):
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        if root.lstat().st_uid in (os.getuid(), 0):
            return [root / VERSION]
    return []


def is_empty() -> bool:
    """Whether this version has yet to compile its first kernel."""
    return not any(any(folder.glob("*.nbc")) for folder in folders())


def mark_as_used(file: Path) -> None:
    """Put off the day on which an entry is deleted."""
    with suppress(OSError):
        os.utime(file)


def delete_unused(current: Path) -> None:
    """Delete the entries, of this version or another, that nobody has used for two weeks.

    Every edit to a kernel leaves an entry behind. Files that are not ours stay.
    """
    with suppress(OSError):
        for folder in current.parent.iterdir():
            if _OUR_FOLDER.fullmatch(folder.name) and not folder.is_symlink():
                _delete_unused_in(folder)


def _delete_unused_in(folder: Path) -> None:
    with suppress(OSError):
        is_abandoned = _is_unused(folder)
        for file in folder.iterdir():
            if _OUR_FILE.fullmatch(file.name) and _is_unused(file):
                file.unlink()
        if is_abandoned:
            folder.rmdir()  # this fails unless it is empty


def _is_unused(path: Path) -> bool:
    return time.time() - path.stat().st_mtime > _UNUSED_SECONDS
