"""How large a model would be, worked out before it is built."""

from typing import Literal, NamedTuple

from etp_exp.algorithms.cpsat.scope import Scope

Windows = Literal["auto", "triples", "groups"]
"""How three in a row is modelled: by event triples (equation 13), or by groups of students."""

_MOST_TRIPLE_CONSTRAINTS = 20_000
_MB_AT_REST, _BYTES_PER_VARIABLE, _BYTES_PER_TERM = 100, 1500, 250


class Size(NamedTuple):
    variables: int
    terms: int  # in all constraints

    @property
    def megabytes(self) -> int:
        used = self.variables * _BYTES_PER_VARIABLE + self.terms * _BYTES_PER_TERM
        return _MB_AT_REST + used // 2**20

    def __str__(self) -> str:
        return f"{self.variables:,} variables and {self.terms:,} terms, about {self.megabytes:,} MB"


def uses_triples(scope: Scope, windows: Windows) -> bool:
    if windows == "auto":
        return scope.most_triples * len(scope.windows) <= _MOST_TRIPLE_CONSTRAINTS
    return windows == "triples"


def size_of(scope: Scope, windows: Windows, soft: bool) -> Size:
    choices = scope.periods.sum(axis=1)
    resources = int(choices @ scope.rooms.sum(axis=1))
    attended = sum(int(choices[groups.events].sum()) for groups in scope.groups_by_size)
    variables, terms = resources + int(choices.sum()), 2 * resources + attended
    if soft:
        cells = len(scope.groups) * sum(len(scope.periods_of(day)) for day in scope.days)
        variables, terms = variables + 2 * cells, terms + 7 * cells
        if uses_triples(scope, windows):
            variables += scope.most_triples
            terms += 10 * scope.most_triples * len(scope.windows)
    return Size(variables, terms)
