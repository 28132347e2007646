"""Keep absolute paths and host names out of records and plans, since people publish them."""

import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from etp_exp.records.plan import Plan
from etp_exp.records.record import InstanceInfo, Record

WORKING_FOLDER = "<working folder>"
HOME = "<home>"
ELSEWHERE = "<elsewhere>"

_PSEUDONYM = re.compile(r"machine-[0-9a-f]{8}")
_HOST_NAME = re.compile(r"[A-Za-z0-9][\w-]*(?:\.[\w-]+)*")
# A path starts a word, or follows "file://" or an option such as -I. That leaves "a/b" and URLs.
_START = r"(?:(?<![\w/.>~})\]*])|(?<=file://)|(?<=\s-\w)|(?<=^-\w))"
_FOLDERS = re.compile(_START + r"(?:/[^\s/\"'`:;,=()<>]+)+(?=/[^\s/])")


def pseudonym(host: str) -> str:
    """What a record holds in place of a machine's name. A pseudonym stays as it is."""
    if _PSEUDONYM.fullmatch(host):
        return host
    return f"machine-{hashlib.sha256(host.encode()).hexdigest()[:8]}"


def without_paths(text: str) -> str:
    """The text with a placeholder at the start of each absolute path.

    A path in the working folder or in the user's home keeps the rest, so `with_paths` can restore
    it. Of any other path, only the last part is kept.
    """
    if "/" not in text:
        return text
    for placeholder, root in _roots(Path.cwd()):
        text = re.sub(_START + re.escape(str(root)) + r"(?![\w-]|\.\w)", placeholder, text)
    return _FOLDERS.sub(ELSEWHERE, text)


def with_paths(value: Any, working_folder: Path) -> Any:
    """A record's stages or options, with the paths that its placeholders stand for here."""

    def restore(text: str) -> str:
        return text.replace(WORKING_FOLDER, str(working_folder)).replace(HOME, str(Path.home()))

    return _each_text(value, restore)


def publishable(record: Record) -> Record:
    """The record as it is stored. It also serves to publish a record of format 1 or 2."""
    host = pseudonym(record.provenance.host)

    def hide_host(word: re.Match[str]) -> str:
        names = word[0], word[0].partition(".")[0]
        return host if host in map(pseudonym, names) else word[0]

    def clean(value: Any) -> Any:
        return _each_text(value, lambda text: _HOST_NAME.sub(hide_host, without_paths(text)))

    instance, outcome = record.instance, record.outcome
    return replace(
        record,
        instance=replace(
            instance,
            path=_from_working_folder(instance.path),
            options=_each_text(instance.options, without_paths),
            statistics=_each_text(instance.statistics, without_paths),
        ),
        algorithm=replace(
            record.algorithm, stages=_each_text(record.algorithm.stages, without_paths)
        ),
        error=clean(record.error),
        log=clean(record.log),
        outcome=outcome and replace(outcome, notes=clean(outcome.notes)),
        provenance=replace(record.provenance, host=host),
    )


def publishable_plan(plan: Plan) -> Plan:
    cells = [replace(cell, sweep=_each_text(cell.sweep, without_paths)) for cell in plan.cells]
    return replace(plan, cells=cells)


def instance_places(instance: InstanceInfo, folder: Path) -> Iterator[Path]:
    """The files that may be the instance of a record in `folder`. Compare each one's hash.

    The record's path starts from the folder where its command was given. That is most likely the
    present working folder, or one that holds the output folder.
    """
    if instance.path:
        folder = folder.absolute()
        places = (base / instance.path for base in (Path.cwd(), folder, *folder.parents))
        yield from filter(Path.exists, dict.fromkeys(places))


def _from_working_folder(path: str | None) -> str | None:
    if path is None or not Path(path).is_absolute():
        return path
    root = dict(_roots(Path.cwd())).get(WORKING_FOLDER)
    if root and Path(path).is_relative_to(root):
        return Path(path).relative_to(root).as_posix()
    return None


def _roots(working_folder: Path) -> list[tuple[str, Path]]:
    """A working folder such as / or /home would leave the user's name in what follows it."""
    home = Path.home()
    roots = [(WORKING_FOLDER, working_folder), (HOME, home)]
    return [(name, root) for name, root in roots if root not in (Path("/"), *home.parents)]


def _each_text(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, str):
        return change(value)
    if isinstance(value, dict):
        return {key: _each_text(item, change) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_each_text(item, change) for item in value]
    return value
