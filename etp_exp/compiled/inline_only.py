"""A Numba pipeline for functions that are only ever inlined.

Numba would optimise and assemble each of them alone, and again inside every caller. Leaving all
that to the kernel shortens compiling. And their indices do not wrap around, as in C: the tests for
negative ones were a third of the hot loops. Both lean on Numba's internals, hence its pinned range.
"""

import copy
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.np import arrayobj


class _UnassembledLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        """Without machine code there is no place to write the function's environment to."""
        codegen: Any = copy.copy(self._codegen)
        codegen.set_env = lambda name, environment: None
        return codegen


def _index_as_it_is(context: Any, builder: Any, kind: Any, index: Any, size: Any) -> Any:
    return context.cast(builder, index, kind, types.intp if kind.signed else types.uintp)


class InlineOnly(Compiler):
    def compile_extra(self, func: Any) -> Any:
        usual, arrayobj.fix_integer_index = arrayobj.fix_integer_index, _index_as_it_is
        try:  # under Numba's compiler lock, so no other compiler sees the change
            return super().compile_extra(func)
        finally:
            arrayobj.fix_integer_index = usual

    def define_pipelines(self) -> list[Any]:
        codegen = self.state.targetctx.codegen()
        self.state.library = _UnassembledLibrary(codegen, self.state.func_id.func_qualname)
        return super().define_pipelines()
