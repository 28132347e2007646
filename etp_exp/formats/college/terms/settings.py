"""The sheet of settings: the weights of the students' three costs."""

from etp_exp.errors import InputError, unknown
from etp_exp.formats.college.columns import CHOICES
from etp_exp.formats.headings import match_name
from etp_exp.formats.table import Row
from etp_exp.problem.objective import post_enrolment
from etp_exp.problem.shapes.term import LARGEST_WEIGHT, Term

_TRUTH = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def read_settings(rows: list[Row]) -> tuple[tuple[Term, ...], bool]:
    """The objective with its weights, and whether the college says that it is synthetic."""
    known = CHOICES["settings", "setting"]
    given: dict[str, Row] = {}
    for row in rows:
        if not (setting := match_name(row.name("setting"), known)):
            raise InputError(f"{row}: {unknown('setting', row['setting'], known)}")
        if given.setdefault(setting, row) is not row:
            raise InputError(f"{row}: duplicate {setting}; row {given[setting].number} has it")
    synthetic = False
    if flag := given.pop("synthetic", None):
        if flag["value"].casefold() not in _TRUTH:
            raise InputError(f"{flag}: synthetic must be yes or no, not {flag['value']!r}")
        synthetic = _TRUTH[flag["value"].casefold()]
    weights = {name: row.integer("value", high=LARGEST_WEIGHT) for name, row in given.items()}
    return post_enrolment(**weights), synthetic
