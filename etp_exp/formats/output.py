"""Write output files atomically, through links and pipes too, with errors that name the path."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from etp_exp.atomic import replacing
from etp_exp.errors import InputError


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Give the path to write to in place of `path`. A file is replaced wholly or not at all."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():  # a pipe or a device
            yield path
        else:
            with replacing(Path(os.path.realpath(path))) as draft:
                yield draft
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def write_text(path: Path, text: str) -> None:
    with writing(path) as draft:
        draft.write_bytes(text.encode())
