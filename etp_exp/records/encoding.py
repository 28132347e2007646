"""Records and plans as JSON text, in this version's format and from every earlier one."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import orjson

from etp_exp.errors import InputError
from etp_exp.records import record
from etp_exp.records.migrations import PLAN_MIGRATIONS, RECORD_MIGRATIONS, Fields, Migrations
from etp_exp.records.plan import Cell, Plan
from etp_exp.records.record import FORMAT_VERSION, BudgetInfo, Record

T = TypeVar("T")

# JSON escapes the line ends within strings, so this can only be the record's own key.
_TRAJECTORY = b',\n"trajectory":'
_END = b"}\n}\n"  # of the trajectory, and of the record


class NewerFormatError(InputError):
    """The file is sound, but a later release wrote it."""


def encode(item: Record | Plan) -> str:
    """One field to a line: the version first, and the trajectory last so that it can be skipped."""
    fields = {"format_version": None, **vars(item)}
    if "trajectory" in fields:
        fields["trajectory"] = fields.pop("trajectory")
    lines = (f'"{key}":{_dump(value)}' for key, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def decode_record(data: bytes, source: object, *, trajectory: bool = True) -> Record:
    head, found, tail = data.rpartition(_TRAJECTORY)
    if not (found and tail.endswith(_END)):
        return _decode(data, source, "run record", RECORD_MIGRATIONS, _record)
    make = partial(_record, points=decode_trajectory(data, source) if trajectory else {})
    return _decode(head + b"}", source, "run record", RECORD_MIGRATIONS, make)


def decode_trajectory(data: bytes, source: object) -> dict[str, list[Any]]:
    """A record's trajectory alone. It is most of a record, and so has a faster parser.

    That one refuses NaN and rounds integers of over 64 bits, which parameters and notes may hold.
    """
    _, found, tail = data.rpartition(_TRAJECTORY)
    if found and tail.endswith(_END):
        with suppress(orjson.JSONDecodeError):
            return orjson.loads(tail.removesuffix(b"\n}\n"))
    return _decode(data, source, "run record", RECORD_MIGRATIONS, _record).trajectory


def decode_plan(data: bytes, source: object) -> Plan:
    return _decode(data, source, "plan", PLAN_MIGRATIONS, _plan)


def _dump(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_plain)


def _plain(value: Any) -> Any:
    """A stage may report NumPy's numbers."""
    return value.tolist() if hasattr(value, "tolist") else vars(value)


def _decode(
    data: bytes, source: object, kind: str, migrations: Migrations, make: Callable[[Fields], T]
) -> T:
    try:
        fields = json.loads(data)
        version = fields["format_version"]
        if version <= FORMAT_VERSION:
            for step in range(version, FORMAT_VERSION):
                fields = migrations[step](fields)
            return make(fields | {"format_version": FORMAT_VERSION})
    except KeyError as error:
        raise InputError(f"{source}: damaged {kind}: {error} is missing") from None
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{source}: damaged {kind}: {error}") from None
    raise NewerFormatError(
        f"{source}: this {kind} has format version {version}, and this release reads up to "
        f"{FORMAT_VERSION}; upgrade etp-exp"
    )


def _record(fields: Fields, points: Fields | None = None) -> Record:
    status, outcome = fields["status"], fields["outcome"]
    if status != ("failed" if outcome is None else "ok"):
        raise ValueError(f"the status {status!r} does not fit its outcome")
    parts: Fields = {
        "instance": record.InstanceInfo(**fields["instance"]),
        "algorithm": record.AlgorithmInfo(**fields["algorithm"]),
        "budget": BudgetInfo(**fields["budget"]),
        "outcome": None if outcome is None else record.Outcome(**outcome),
        "provenance": record.Provenance(**fields["provenance"]),
    }
    if points is not None:
        parts["trajectory"] = points
    return Record(**fields | parts)


def _plan(fields: Fields) -> Plan:
    cells = [Cell(**cell | {"budget": BudgetInfo(**cell["budget"])}) for cell in fields["cells"]]
    parts: Fields = {"cells": cells}
    return Plan(**fields | parts)
