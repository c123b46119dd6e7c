"""The decorator that every kernel uses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from nwfs_engine._solvers.cache_folder import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, into the per-user cache.

    Kernels allocate nothing, so reference counting is off: it would run on every helper call.
    Helpers are inlined, because passing tuples of arrays costs more than their work.
    """
    folder = cache_folder()
    # numba reads the folder while decorating, so other users of numba keep their own setting.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compiled = numba.njit(
            nogil=True, cache=bool(folder), error_model="numpy", _nrt=False, forceinline=True
        )
        return cast(Function, compiled(function))
    finally:
        numba.config.CACHE_DIR = previous
