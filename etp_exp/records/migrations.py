"""Turn the fields of a stored record or plan into those of the next format."""

from collections.abc import Callable
from typing import Any

Fields = dict[str, Any]
Migrations = dict[int, Callable[[Fields], Fields]]  # by the format that each starts from


def _record_of_format_2(fields: Fields) -> Fields:
    """The built-in methods of format 2 are revision 1. Any other run cannot say what it had.

    A record of format 1 passes through here too, and still has its own `format_version`.
    """
    targets = [stage["_target_"] for stage in fields["algorithm"]["stages"].values()]
    if fields["format_version"] == 2 and all(each.startswith("etp_exp.") for each in targets):
        methods = sorted({target.rpartition(".")[2] for target in targets})
        revisions = ", ".join(f"{method} 1" for method in methods)
        fields["provenance"] |= {"revisions": revisions, "used_code": None}
    return fields


# The other steps only add fields, whose defaults say that they are unknown.
RECORD_MIGRATIONS: Migrations = {1: dict, 2: _record_of_format_2, 3: dict}
PLAN_MIGRATIONS: Migrations = {1: dict, 2: dict, 3: dict}
