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

import etp_exp
from etp_exp.paths import PACKAGE, user_cache

_UNUSED_SECONDS = 14 * 24 * 3600
_OUR_FOLDER = re.compile(r"[0-9a-f]{16}")
_OUR_FILE = re.compile(r".*\.[0-9a-f]{16}\.(nbc|lease.*)|\.[0-9a-f]{16}\.draft")


def _version() -> str:
    """A hash of the compilers, and of the sources that any kernel may call."""
    tools = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
    digest = hashlib.sha256(str((etp_exp.__version__, tools)).encode())
    for part in ("compiled", "search"):
        for source in sorted((PACKAGE / part).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


VERSION = _version()


def folders() -> Iterator[Path]:
    """This version's lasting folder, and then a temporary one for when that cannot be written.

    They hold code that we run, so those of another user are left out, unless the user chose them.
    """
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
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


def mark_as_used(folder: Path) -> None:
    with suppress(OSError):
        os.utime(folder)


def delete_unused(beside: Path) -> None:
    """Delete our files from the other versions' folders that nobody has used for two weeks."""
    with suppress(OSError):
        for folder in beside.parent.iterdir():
            if folder != beside and _OUR_FOLDER.fullmatch(folder.name) and not folder.is_symlink():
                _delete_if_unused(folder)


def _delete_if_unused(folder: Path) -> None:
    with suppress(OSError):
        if time.time() - folder.stat().st_mtime > _UNUSED_SECONDS:
            for file in folder.iterdir():
                if _OUR_FILE.fullmatch(file.name):
                    file.unlink()
            folder.rmdir()
