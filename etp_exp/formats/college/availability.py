"""When a college's people, rooms and events are available."""

from collections.abc import Mapping

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.college.columns import KINDS, PEOPLE
from etp_exp.formats.college.names import Names, means_all
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.college.week import CollegeWeek
from etp_exp.formats.headings import match_name, match_synonym
from etp_exp.formats.table import Row
from etp_exp.problem.model import Bools


def read_availability(
    sheets: Sheets, week: CollegeWeek, kinds: Mapping[str, Names]
) -> dict[str, Bools]:
    """For each kind of thing, [thing, period]: whether it is available.

    A thing in the sheet `available` has only the periods given there. Then `unavailable` takes
    periods away.
    """
    free = {kind: np.ones((len(kinds[kind]), len(week.periods)), np.bool_) for kind in kinds}
    restricted: dict[str, dict[int | None, Row]] = {kind: {} for kind in kinds}
    for row in sheets["available"]:
        periods = week.select(row, "days", "periods", wholly=True)
        for kind, thing in named(row, kinds):
            earlier = restricted[kind]
            if earlier and (thing is None) != (None in earlier):
                raise InputError(
                    f"{row}: row {next(iter(earlier.values())).number} and this one give times for "
                    f"all and for one {kind}; put the times that nobody has in unavailable"
                )
            chosen = free[kind] if thing is None else free[kind][thing]
            if earlier.setdefault(thing, row) is row:
                chosen[...] = False
            chosen[..., periods] = True
    for row in sheets["unavailable"]:
        periods = week.select(row, "days", "periods")
        for kind, thing in named(row, kinds):
            free[kind][slice(None) if thing is None else thing, periods] = False
    return free


def named(row: Row, kinds: Mapping[str, Names]) -> list[tuple[str, int | None]]:
    """The kind and the number of what a row names. None stands for all of the kind."""
    name, candidates = row.name("name"), list(kinds)
    if row["kind"]:
        kind = match_name(row["kind"], kinds) or match_synonym(row["kind"], kinds)
        if not kind:
            raise InputError(f"{row}: {unknown('kind', row['kind'], kinds)}")
        candidates = [kind]
    fitting = [kind for kind in candidates if name in kinds[kind]]
    if not fitting and means_all(name):
        if not row["kind"]:  # "all lecturers", or else everyone
            word = name.split()[-1]
            kind = match_name(word, kinds) or match_synonym(word, kinds)
            candidates = [kind] if kind else list(PEOPLE)
        if not any(len(kinds[kind]) for kind in candidates):
            raise InputError(f"{row}: {name!r} names nobody; for all events, give the kind event")
        return [(kind, None) for kind in candidates]
    if not (fitting or row["kind"]):
        everything = Names("name", (known for names in kinds.values() for known in names.names))
        everything.refuse_if_date(name, row)
        empty = [KINDS[kind] for kind in kinds if not kinds[kind]]
        hint = f" (a new name needs a row in the sheet {' or '.join(empty)})" if empty else ""
        raise InputError(f"{row}: {unknown('name', name[:200], everything.names)}{hint}")
    if len(fitting) > 1:
        raise InputError(
            f"{row}: {name!r} names more than one thing; "
            f"write {' or '.join(fitting)} in a column headed kind"
        )
    kind = (fitting or candidates)[0]
    return [(kind, kinds[kind].find(name, row))]
