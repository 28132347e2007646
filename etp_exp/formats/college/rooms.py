"""The rooms that each event may use: by seats, by features and by name."""

import re
from itertools import chain
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.assembly import suitable_rooms, why_no_room
from etp_exp.formats.cells import key
from etp_exp.formats.college.names import Names, items
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.largest import require_size
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Bools, Ints
from etp_exp.problem.wording import listed

_NONE = re.compile(r"none|no room( needed)?")
_ANY = re.compile(r"any( room)?|all( rooms)?|\*")


def named_rooms(rows: list[Row], rooms: Names) -> Bools:
    """[row, room]: the row's cell `rooms` allows the room. An empty one allows all."""
    named = np.ones((len(rows), len(rooms)), np.bool_)
    for i, row in enumerate(rows):
        cell = row["rooms"]
        if not items(cell) or (cell not in rooms and _ANY.fullmatch(key(cell))):
            continue
        named[i] = False
        parts = [] if cell in rooms else items(cell)
        if not any(_NONE.fullmatch(key(part)) and part not in rooms for part in parts):
            named[i, rooms.several(row, "rooms")] = True
        elif len(parts) > 1:
            raise InputError(f"{row}: the rooms are either none or a list of names, not {cell!r}")
        elif row["features"]:
            raise InputError(f"{row}: event {row['event']} takes no room, but asks for features")
    return named


def room_features(rows: list[Row]) -> Names:
    features = Names("room feature")
    for feature in chain.from_iterable(items(row["features"]) for row in rows):
        features.find_or_add(feature)
    return features


def suitable(path: Path, sheets: Sheets, size: Ints, capacity: Ints, named: Bools) -> Bools:
    """[row, room]: it is `named`, and has the seats and the features."""
    features = room_features(sheets["rooms"])
    require_size(path, "features", len(features))

    def marked(rows: list[Row]) -> Bools:
        marks = np.zeros((len(rows), len(features)), np.bool_)
        for i, row in enumerate(rows):
            marks[i, [features.find(name, row) for name in items(row["features"])]] = True
        return marks

    fits = named & suitable_rooms(size, marked(sheets["events"]), capacity, marked(sheets["rooms"]))
    for event in np.flatnonzero((named & ~fits).any(axis=1)):
        row = sheets["events"][event]
        if not named[event].all():
            faults = listed(
                _fault(sheets["rooms"][room]["room"], capacity[room], size[event])
                for room in np.flatnonzero(named[event] & ~fits[event])
            )
            if not fits[event].any():
                raise InputError(f"{row}: event {row['event']} fits none of its rooms: {faults}")
            warn(f"{row}: event {row['event']} cannot use all of its rooms: {faults}")
        elif not fits[event].any():
            raise InputError(f"{row}: event {row['event']} {why_no_room(size[event], capacity)}")
    return fits


def _fault(room: str, seats: int, size: int) -> str:
    return f"{room} seats {seats} of its {size}" if seats < size else f"{room} lacks a feature"
