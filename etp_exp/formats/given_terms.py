"""Terms that a config names: built-in ones, or the user's as `module.name`."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from pkgutil import resolve_name

from etp_exp.errors import InputError
from etp_exp.problem import Problem
from etp_exp.problem.shapes import Term


def checksums(problem: Problem, names: Iterable[str]) -> dict[str, str]:
    """A hash of all the costs that each of these terms gives this problem."""
    return {name: _checksum(problem.with_terms(find(name)).objective[-1]) for name in names}


def with_named_terms(problem: Problem, terms: Iterable[str]) -> Problem:
    """Add the terms. If they come with their `checksums`, they must still give the same costs."""
    for name in [terms] if isinstance(terms, str) else terms:
        problem = problem.with_terms(find(name))
        if isinstance(terms, Mapping) and _checksum(problem.objective[-1]) != terms[name]:
            raise InputError(f"the term {name} has changed: it no longer gives the same costs")
    return problem


def find(name: str) -> Term | str:
    """The user's term at a dotted name. Any other name is left for `Problem.with_terms`."""
    if "." not in name:
        return name
    module, _, attribute = name.rpartition(".")
    try:
        term = resolve_name(f"{module}:{attribute}")
    except Exception as error:  # whatever the user's module raises
        raise InputError(f"cannot load the term {name}: {type(error).__name__}: {error}") from None
    if not isinstance(term, Term):
        raise InputError(f"{name} is not a term from etp_exp.terms, but {term!r}")
    return term


def _checksum(term: Term) -> str:
    values = {field.name: getattr(term, field.name) for field in fields(term) if field.compare}
    text = json.dumps([type(term).__name__, values], sort_keys=True, default=lambda a: a.tolist())
    return hashlib.sha256(text.encode()).hexdigest()[:16]
