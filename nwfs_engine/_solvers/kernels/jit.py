"""The decorator that every kernel uses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from nwfs_engine._solvers.kernels.store import Store

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting is off: it would run on every helper call.
# Helpers are inlined, because passing tuples of arrays costs more than their work.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "forceinline": True}


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, into the per-user cache."""
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._cache = Store(function, _OPTIONS)
    return cast(Function, compiled)
