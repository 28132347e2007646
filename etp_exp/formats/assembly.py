"""The steps that several readers share in building a `Problem`."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.formats.largest import require_size
from etp_exp.problem.model import Bools, Graph, Groups, Ints, Participants, Relation
from etp_exp.problem.stemming import connect, group


def numbered(count: int) -> tuple[str, ...]:
    """Names for things that a format knows only by their index."""
    return tuple(map(str, range(count)))


def single_students(names: tuple[str, ...], attendance: csr_array) -> Participants:
    """Participants who are all single students."""
    return Participants(names, ("student",) * len(names), np.ones(len(names), np.int64), attendance)


def suitable_rooms(size: Ints, needs: Bools, capacity: Ints, offers: Bools) -> Bools:
    """[event, room]: the room has the seats, and offers every feature that the event needs."""
    lacking = needs.astype(np.float32) @ (~offers).T.astype(np.float32)
    return (lacking == 0) & (size[:, None] <= capacity)


def why_no_room(size: int, capacity: Ints) -> str:
    """Why an event suits none of the rooms."""
    if size > capacity.max():
        return f"fits no room: it has {size} students, and the largest room seats {capacity.max()}"
    return f"fits no room: none with {size} seats or more has all the features that it needs"


def build_graph(
    path: Path, participants: Participants, relations: Mapping[Relation, ArrayLike]
) -> tuple[Groups, Graph]:
    """Group the participants and build the graph, unless it could be too large to hold."""
    groups = group(participants)
    loads = np.diff(groups.attendance.indptr).astype(np.int64)
    pairs = min(int(loads @ loads), groups.attendance.shape[1] ** 2) // 2
    require_size(path, "pairs of events with a student in common", pairs)
    return groups, connect(groups, relations)
