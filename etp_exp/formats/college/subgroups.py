"""Classes that are `part of` others. The subgroups of one class have no member in common."""

import numpy as np
from scipy.sparse import csr_array

from etp_exp.errors import InputError
from etp_exp.formats.college.names import Names
from etp_exp.formats.largest import MOST
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Ints
from etp_exp.problem.stemming import incidence
from etp_exp.problem.wording import counted, listed, listing

_DEEPEST = 50


def read_parents(rows: list[Row], classes: Names) -> Ints:
    """[class]: the class that it is part of, or -1."""
    parent = np.full(len(rows), -1)
    for i, row in enumerate(rows):
        if len(found := set(classes.several(row, "part of"))) > 1:
            raise InputError(
                f"{row}: a subgroup is part of one class; for a set that draws on several, "
                "make a subgroup of each, and list those under the event's classes"
            )
        parent[i] = found.pop() if found else -1
    for i in np.flatnonzero(parent >= 0).tolist():
        line = [i]
        while (above := parent[line[-1]]) >= 0 and above not in line and len(line) <= _DEEPEST:
            line.append(above)
        if above == i:
            cycle = ", which is part of ".join(classes.names[each] for each in [*line[1:], i])
            raise InputError(f"{rows[i]}: a cycle: class {classes.names[i]} is part of {cycle}")
        if len(line) > _DEEPEST:
            raise InputError(f"{rows[i]}: subgroups may be {_DEEPEST} deep at most")
    return parent


def enclosing(parent: Ints) -> csr_array:
    """[class, class]: 1 for the class itself, its parent, and so on upwards."""
    below = above = np.arange(len(parent))
    rows, columns = [below], [above]
    while len(below := below[parent[above] >= 0]):
        above = parent[above[parent[above] >= 0]]
        rows.append(below)
        columns.append(above)
    return incidence(np.concatenate(rows), np.concatenate(columns), (len(parent),) * 2)


def own_members(rows: list[Row], parent: Ints, named: Ints, seats_matter: bool) -> Ints:
    """[class]: its size, less its `named` students and its subgroups."""
    own, in_subgroups = np.zeros((2, len(rows)), np.int64)
    for i in np.argsort(-enclosing(parent).sum(axis=1), kind="stable"):  # the innermost first
        row, known = rows[i], named[i] + in_subgroups[i]
        size = row.integer("size", 1, MOST["students"]) if row["size"] else max(known, 1)
        if size < known:
            parts = [rows[part]["class"] for part in np.flatnonzero(parent == i)]
            raise InputError(
                f"{row}: class {row['class']} has the size {size}, "
                f"but {_too_many(named[i], in_subgroups[i], parts)}"
            )
        own[i] = size - known
        if parent[i] >= 0:
            in_subgroups[parent[i]] += size
            if seats_matter and not (row["size"] or known):
                warn(f"{row}: subgroup {row['class']} has no size, so it needs only one seat")
    return own


def _too_many(named: int, in_subgroups: int, parts: list[str]) -> str:
    counts = [f"{named} students name it as theirs"] if named else []
    if parts:
        verb = "have" if parts[1:] else "has"
        counts.append(f"its {listing('subgroup', parts)} {verb} {counted(in_subgroups, 'student')}")
    advice = (
        "; subgroups share no students, so if the class splits in two ways, make a subgroup of "
        "each combination, and list several under an event's classes"
    )
    return listed(counts) + advice * (len(parts) > 2)
