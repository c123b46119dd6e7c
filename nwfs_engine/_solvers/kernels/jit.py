"""The decorator that every kernel uses.

numba would optimise each helper, wrap it for Python and turn it into machine code, only to do all
that again inside every caller. Here a kernel's callees stay as plain LLVM code until they have been
inlined, which halves the time to compile. This leans on numba's internals, so pyproject.toml names
the versions that it was tried with.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from nwfs_engine._solvers.kernels.store import Store

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    # Kernels allocate nothing, and reference counting would run on every helper call.
    "_nrt": False,
    # Passing tuples of arrays costs more than most helpers' work.
    "forceinline": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, into the per-user cache."""
    return cast(Function, _Kernel(function))


class _Kernel(CPUDispatcher):
    """A kernel as Python calls it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        options = _OPTIONS | {"no_cpython_wrapper": True}
        self._callee = _Callee(function, targetoptions=options, pipeline_class=_CalleeCompiler)
        super().__init__(function, targetoptions=_OPTIONS)
        self._cache = Store(function, _OPTIONS)

    @property
    def _numba_type_(self) -> types.Type:
        return self._callee._numba_type_


class _Callee(CPUDispatcher):
    """A kernel as other kernels call it."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Or else it is compiled again for each constant that it is called with.
        return super().get_call_template([*map(types.unliteral, args)], kws)

    def add_overload(self, cres: Any) -> None:
        self.overloads[tuple(cres.signature.args)] = cres


class _CalleeCompiler(Compiler):
    def compile_extra(self, func: Callable[..., Any]) -> Any:
        state, entry_point = self.state, object()
        state.flags.no_compile = True
        state.library = _CalleeLibrary(state.targetctx.codegen(), func.__qualname__)
        cres = super().compile_extra(func)
        cres.target_context.insert_user_function(entry_point, cres.fndesc, [cres.library])
        return cres._replace(entry_point=entry_point)


class _CalleeLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
