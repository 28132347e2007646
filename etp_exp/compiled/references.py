"""Named tuples of arrays can reach compiled code as the address of a read-only structure.

Numba passes a tuple as all the scalars in it. A search state has some 500, which every call of an
inlined function would take apart and put together again. The price is that compiled code can only
read such a tuple's fields by name: it can neither unpack nor index it. Ours are all passed in
this way, and a user's are if their class is marked `by_reference`.
"""

import hashlib
from functools import cache
from itertools import accumulate
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate
from numba.core.typing.typeof import Purpose
from numba.extending import (
    NativeValue,
    box,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from etp_exp.compiled.reach import is_ours

_WORD = 8


class Reference(types.Type):
    """The type of such an address. The structure holds the Python tuple, and then its fields."""

    def __init__(self, instance_class: Any, members: tuple[Any, ...]) -> None:
        self.instance_class = instance_class
        self.types = members
        self.members = dict(zip(instance_class._fields, members, strict=True))
        digest = hashlib.sha256(f"{instance_class}{self.members}".encode()).hexdigest()
        super().__init__(f"{instance_class.__name__}_{digest[:16]}")

    @property
    def key(self) -> Any:
        return self.instance_class, self.name


_typeof_tuple = typeof_impl.dispatch(tuple)


@typeof_impl.register(tuple)
def _typeof(value: Any, context: Any) -> Any:
    kind = _typeof_tuple(value, context)
    is_wanted = is_ours(type(value)) or getattr(value, "_by_reference", False)
    if is_wanted and context.purpose is Purpose.argument and hasattr(kind, "instance_class"):
        members = tuple(kind)
        if any(isinstance(member, types.Array | Reference) for member in members):
            return Reference(type(value), members)
    return kind


@cache
def _size(kind: Any) -> int:
    if isinstance(kind, Reference):
        return _offsets(kind)[-1]
    context = cpu_target.target_context
    return -(-context.get_abi_sizeof(context.get_value_type(kind)) // _WORD) * _WORD


@cache
def _offsets(kind: Reference) -> list[int]:
    """Where each field starts, and where the last ends."""
    return list(accumulate(map(_size, kind.members.values()), initial=_WORD))


def _field(builder: Any, kind: Reference, address: Any, position: int) -> Any:
    return builder.gep(address, [cgutils.intp_t(_offsets(kind)[position])], inbounds=True)


@register_model(Reference)
class _ReferenceModel(models.OpaqueModel):
    def from_argument(self, builder: Any, value: Any) -> Any:
        """Let LLVM move reads of the structure out of its loops."""
        value.attributes.dereferenceable, value.attributes.align = _size(self.fe_type), _WORD
        if "alwaysinline" not in builder.function.attributes:
            value.add_attribute("noalias")
        return value


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:  # type: ignore[override]
        return kind.members.get(name)


@lower_getattr_generic(Reference)
def _read(context: Any, builder: Any, kind: Reference, address: Any, name: str) -> Any:
    member, field = kind.members[name], _field(builder, kind, address, [*kind.members].index(name))
    if isinstance(member, Reference):
        return field
    value = builder.load(builder.bitcast(field, context.get_value_type(member).as_pointer()))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    if context.enable_nrt:  # in a user's own `njit` function
        context.nrt.incref(builder, member, value)
    return value


@unbox(Reference)
def _unbox(kind: Reference, given: Any, c: Any) -> NativeValue:
    with c.builder.goto_entry_block():
        words = c.builder.alloca(ir.IntType(8 * _WORD), _size(kind) // _WORD)
    address, failed = c.builder.bitcast(words, cgutils.voidptr_t), cgutils.false_bit
    unboxed = _fill(kind, given, address, c)
    for _, native in unboxed:
        failed = c.builder.or_(failed, native.is_error)

    def release() -> None:
        for member, native in unboxed:
            if c.context.enable_nrt:
                c.context.nrt.decref(c.builder, member, native.value)
            if native.cleanup:
                native.cleanup()

    return NativeValue(address, failed, release)


def _fill(kind: Reference, given: Any, address: Any, c: Any) -> list[tuple[Any, NativeValue]]:
    """Write the structure. Returns the types and values that may have failed, or need release."""
    unboxed = []
    _store(c.builder, given, address)
    for position, member in enumerate(kind.members.values()):
        item = c.pyapi.tuple_getitem(given, position)
        field = _field(c.builder, kind, address, position)
        if isinstance(member, Reference):
            unboxed += _fill(member, item, field, c)
        elif isinstance(member, types.Array) and not c.context.enable_nrt:
            c.pyapi.numba_array_adaptor(item, field)  # the dispatcher has checked its type
        else:
            native = c.unbox(member, item)
            unboxed.append((member, native))
            _store(c.builder, native.value, field)
    return unboxed


def _store(builder: Any, value: Any, address: Any) -> None:
    builder.store(value, builder.bitcast(address, value.type.as_pointer()))


@box(Reference)
def _box(_: Reference, address: Any, c: Any) -> Any:
    given = c.builder.load(c.builder.bitcast(address, c.pyapi.pyobj.as_pointer()))
    c.pyapi.incref(given)
    return given
