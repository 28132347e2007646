"""Numba's compiler without the work that our code does not need.

What this module replaces in Numba, it replaces under the compiler lock. No other compiler sees the
change.
"""

import copy
import gc
import itertools
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
from numba.core import config, typed_passes, untyped_passes
from numba.core.bytecode import FunctionIdentity
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager
from numba.core.runtime import rtsys
from numba.core.targetconfig import ConfigStack
from numba.core.types.functions import BaseFunction
from numba.np import arrayobj

from etp_exp.compiled.lowering import InlineLowering, index_as_it_is
from etp_exp.compiled.outlining import outlined

_HIGHEST_LEVEL = 2  # LLVM's level 3 takes longer, and the kernels are no faster for it
_INLINE_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.GenericRewrites,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.InlineOverloads,
    typed_passes.IRLegalization,
    InlineLowering,
    typed_passes.NoPythonBackend,
)
"""Numba's passes, less those for closures, `with`, literals and expressions of whole arrays."""


@contextmanager
def _replaced(owner: Any, name: str, replacement: Any) -> Iterator[None]:
    usual = getattr(owner, name)
    setattr(owner, name, replacement)
    try:
        yield
    finally:
        setattr(owner, name, usual)


_resolve: Any = BaseFunction.get_call_type
_resolved: dict[Any, tuple[Any, Any]] = {}


def _resolve_once(function: Any, context: Any, args: Any, kws: Any) -> Any:
    """The signature of a call. Numba would try every overload anew at each `+` and `[]`."""
    if kws or ConfigStack().top().nrt:
        return _resolve(function, context, args, kws)
    key = function, *args
    known = _resolved.get(key)
    if known is None:
        signature = _resolve(function, context, args, kws)
        known = _resolved[key] = signature, function.get_impl_key(signature)
    signature, function._impl_keys[signature.args] = known
    return signature


def forget_calls() -> None:
    """Resolve every call anew, because a function is to be compiled again."""
    _resolved.clear()


class _KernelLibrary(JITCodeLibrary):
    """Each function is only tidied. LLVM optimises once, when all are linked into the kernel."""

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout
        self._tidy(ll_module, llvm.create_new_module_pass_manager())

    def _optimize_final_module(self) -> None:
        linked: Any = self._final_module
        self._final_module = llvm.parse_assembly(outlined(str(linked)))
        self._final_module.name = linked.name
        passes = llvm.create_new_module_pass_manager()
        passes.add_always_inliner_pass()
        passes.add_global_dead_code_eliminate_pass()
        self._tidy(self._final_module, passes)
        level = min(config.OPT, _HIGHEST_LEVEL)  # type: ignore[attr-defined]
        builder = self._codegen._pass_builder(opt=level)
        builder.getModulePassManager().run(self._final_module, builder)

    def _tidy(self, module: Any, passes: Any) -> None:
        passes.add_sroa_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, self._codegen._pass_builder())


class _InlineLibrary(_KernelLibrary):
    """It gets no machine code of its own."""

    def add_linking_library(self, library: Any) -> None:
        if library is not rtsys.library:
            super().add_linking_library(library)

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


class KernelCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        collecting = gc.isenabled()
        gc.disable()  # it would walk the compiler's growing heap again and again
        # Numba numbers its symbols from 1 in each process. Two versions of a kernel could thus get
        # one name, and a process that loaded both would run the first in place of the second.
        numbers = itertools.count(secrets.randbits(48))
        try:
            with (
                _replaced(BaseFunction, "get_call_type", _resolve_once),
                _replaced(FunctionIdentity, "_unique_ids", numbers),
            ):
                return super().compile_extra(func)
        finally:
            if collecting:
                gc.enable()


class InlineCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        self.state.library = _InlineLibrary(self.state.targetctx.codegen(), func.__qualname__)
        with _replaced(arrayobj, "fix_integer_index", index_as_it_is):
            return super().compile_extra(func)

    def define_pipelines(self) -> list[Any]:
        pipeline = PassManager("inline")
        for each in _INLINE_PASSES:
            pipeline.add_pass(each)
        pipeline.finalize()
        return [pipeline]
