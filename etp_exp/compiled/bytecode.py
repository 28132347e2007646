"""Read from a function's bytecode what it does, and which names it uses."""

import dis
import hashlib
from functools import cache
from types import CodeType
from typing import NamedTuple

_LOAD_GLOBAL, _IMPORT_NAME = dis.opmap["LOAD_GLOBAL"], dis.opmap["IMPORT_NAME"]


class Bytecode(NamedTuple):
    """What the bytecode of a function says, with that of the functions defined inside it."""

    digest: str  # line numbers are left out, so that an edit above a function does not renew it
    global_names: tuple[str, ...]
    attributes: tuple[str, ...]  # every name that it might look up in a module
    imports: bool


@cache
def summary(code: CodeType) -> Bytecode:
    inner = [summary(each) for each in code.co_consts if isinstance(each, CodeType)]
    constants = [
        sorted(map(repr, each)) if isinstance(each, frozenset) else each
        for each in code.co_consts
        if not isinstance(each, CodeType)
    ]
    instructions = code.co_code, code.co_exceptiontable, code.co_argcount
    text = instructions, code.co_names, code.co_varnames, constants, [each.digest for each in inner]
    global_names = _global_names(code)
    attributes = [*code.co_names, *(each for each in constants if isinstance(each, str))]
    for each in inner:
        global_names += each.global_names
        attributes += each.attributes
    return Bytecode(
        digest=hashlib.sha256(repr(text).encode()).hexdigest(),
        global_names=tuple(dict.fromkeys(global_names)),
        attributes=tuple(dict.fromkeys(attributes)),
        imports=_IMPORT_NAME in code.co_code[::2] or any(each.imports for each in inner),
    )


def _global_names(code: CodeType) -> list[str]:
    """`dis.get_instructions` finds the same, but is too slow for every start of a run."""
    names, upper_bytes = [], 0
    for operation, argument in zip(code.co_code[::2], code.co_code[1::2], strict=True):
        if operation == _LOAD_GLOBAL:
            names.append(code.co_names[(upper_bytes | argument) >> 1])
        upper_bytes = (upper_bytes | argument) << 8 if operation == dis.EXTENDED_ARG else 0
    return names
