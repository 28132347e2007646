"""How an inlined function becomes LLVM code: with fewer instructions than Numba would write.

Its indices do not wrap around, as in C: the tests for negative ones were a third of the hot loops.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.np import arrayobj


def index_as_it_is(context: Any, builder: Any, kind: Any, index: Any, size: Any = None) -> Any:
    return context.cast(builder, index, kind, types.intp if kind.signed else types.uintp)


class _Lower(Lower):
    def delvar(self, name: str) -> None:
        """There is no reference to release."""

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        address = self._element(value, index)
        if address is None:
            return super().lower_getitem(resty, expr, value, index, signature)
        item = arrayobj.load_item(self.context, self.builder, self.typeof(value.name), address)
        return self.context.cast(self.builder, item, signature.return_type, resty)

    def lower_setitem(self, target_var: Any, index_var: Any, value_var: Any, signature: Any) -> Any:
        address = self._element(target_var, index_var)
        if address is None:
            return super().lower_setitem(target_var, index_var, value_var, signature)
        array = self.typeof(target_var.name)
        item = self._cast_var(value_var, array.dtype)
        return arrayobj.store_item(self.context, self.builder, array, item, address)

    def _element(self, array: Any, index: Any) -> Any:
        """The address of one element of a contiguous array. None for any other indexing."""
        context, builder = self.context, self.builder
        kind, index_kind = self.typeof(array.name), self.typeof(index.name)
        is_tuple = isinstance(index_kind, types.BaseTuple)
        kinds = list(index_kind) if is_tuple else [index_kind]
        plain = isinstance(kind, types.Array) and kind.layout == "C" and kind.ndim == len(kinds) > 0
        if not plain or context.enable_boundscheck:
            return None
        if not all(isinstance(each, types.Integer) for each in kinds):
            return None
        model, fields = context.data_model_manager[kind], self.loadvar(array.name)
        given = self.loadvar(index.name)
        values = cgutils.unpack_tuple(builder, given, len(kinds)) if is_tuple else [given]
        offset = index_as_it_is(context, builder, kinds[0], values[0])
        for axis in range(1, kind.ndim):
            size = builder.extract_value(fields, [model.get_field_position("shape"), axis])
            within = index_as_it_is(context, builder, kinds[axis], values[axis])
            offset = builder.add(builder.mul(offset, size), within)
        return builder.gep(model.get(builder, fields, "data"), [offset])


@register_pass(mutates_CFG=True, analysis_only=False)
class InlineLowering(NativeLowering):
    _name = "etp_exp_inline_lowering"
    lowering_class = _Lower
