"""The sheet of preferences: times that someone would rather avoid."""

import numpy as np
from scipy.sparse import csr_array

from etp_exp.errors import InputError
from etp_exp.formats.college.terms.payers import Payers
from etp_exp.formats.college.week import CollegeWeek
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Ints
from etp_exp.problem.shapes.term import LARGEST_WEIGHT, Term
from etp_exp.problem.stemming import incidence
from etp_exp.problem.terms.institutions.preferences import Preferences


def read_preferences(
    rows: list[Row], week: CollegeWeek, payers: Payers, row_of: Ints
) -> tuple[Term, ...]:
    """The term, if there is any row. `row_of` is each meeting's row in the sheet of events."""
    if not rows:
        return ()
    price = np.array([_weight(row) * week.select(row, "days", "periods") for row in rows], np.int64)
    people, events = zip(*(payers.of(row, "preferences") for row in rows), strict=True)
    seen: dict[tuple[bytes, ...], Row] = {}
    everyone = np.concatenate(people)
    for row, *parts in zip(rows, people, events, price, strict=True):
        payers.warn_of_subgroups(row, parts[0], everyone)
        if (first := seen.setdefault(tuple(part.tobytes() for part in parts), row)) is not row:
            warn(f"{row}: repeats row {first.number}, and their weights add up")
    term = Preferences(
        weight=int(price.any()),
        price=price,
        people=_by_wish(people, len(payers.people.names)),
        events=_by_wish(events, row_of[-1] + 1)[row_of],
    )
    return (term,)


def _weight(row: Row) -> int:
    if row["weight"].startswith(("-", "\u2212")):
        raise InputError(
            f"{row}: the weight is a cost, and cannot be {row['weight']}; "
            "to favour some times, give the others a weight"
        )
    return row.integer("weight", high=LARGEST_WEIGHT) if row["weight"] else 1


def _by_wish(named: tuple[Ints, ...], things: int) -> csr_array:
    wish = np.repeat(np.arange(len(named)), [len(each) for each in named])
    return incidence(np.concatenate(named), wish, (things, len(named)))
