"""Put a report's files into a folder that may hold the user's own files too."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.problem.wording import listed

_MANIFEST = ".written"  # a line for each file of ours: its name, and then its checksum

Content = str | bytes


def replace_report(folder: Path, files: Mapping[str, Content], *, own_folder: bool) -> None:
    """Write the files, and remove those that are left from an earlier report.

    A file is ours if the manifest lists it. Outside an experiment's `own_folder` for reports, it
    must also be unchanged: there the user may have put a file of their own in its place.

    Raises:
        InputError: A file that is not ours is in the way. Nothing has then been written.
    """
    data = {name: c.encode() if isinstance(c, str) else c for name, c in files.items()}
    listed_files = _read_manifest(folder)
    ours = {name for name in listed_files if _is_ours(folder / name, listed_files, own_folder)}
    foreign = [name for name in data if name not in ours and _is_taken(folder / name, data[name])]
    if foreign:
        raise InputError(
            f"{folder}: the report would replace {listed(foreign, most=4)}, which it did not write "
            "or which you have edited. Move that away, or choose another folder with --out"
        )
    new = {name: {_checksum(content)} for name, content in data.items()}
    # Until all is written, a file may be the old one or the new.
    both = {name: listed_files[name] for name in ours}
    _write_manifest(folder, both | {name: both.get(name, set()) | new[name] for name in new})
    for name in ours - data.keys():
        (folder / name).unlink()
    for name, content in data.items():
        (folder / name).unlink(missing_ok=True)  # so that no hard link to it is changed
        (folder / name).write_bytes(content)
    _write_manifest(folder, new)


def _is_ours(file: Path, listed_files: Mapping[str, set[str]], own_folder: bool) -> bool:
    if file.is_symlink() or not file.is_file():
        return False
    checksums = listed_files[file.name]
    return own_folder or not checksums or _checksum(file.read_bytes()) in checksums


def _is_taken(file: Path, content: bytes) -> bool:
    """A copy of the very file that would be written is no loss."""
    if file.is_symlink() or file.is_dir():
        return True
    return file.exists() and file.read_bytes() != content


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _read_manifest(folder: Path) -> dict[str, set[str]]:
    """The manifest of a stored report may have no checksums. It then leaves out its runs.csv."""
    manifest = folder / _MANIFEST
    text = manifest.read_text(errors="replace") if manifest.exists() else ""
    lines = filter(None, map(str.split, text.splitlines()))
    found = {name: set(checksums) for name, *checksums in lines if Path(name).name == name}
    if found and not any(found.values()):
        found["runs.csv"] = set()
    return found


def _write_manifest(folder: Path, checksums: Mapping[str, Iterable[str]]) -> None:
    lines = (" ".join([name, *sorted(own)]) for name, own in sorted(checksums.items()))
    write_atomically(folder / _MANIFEST, "\n".join(lines) + "\n")
