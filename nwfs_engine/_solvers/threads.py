"""Threads for a search: how many, and at what priority."""

import ctypes
import os
import sys
from concurrent.futures import ThreadPoolExecutor


def usable_cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def thread_pool(threads: int) -> ThreadPoolExecutor:
    """Its threads run at the priority of the caller, which Windows does not hand down by itself."""
    return ThreadPoolExecutor(threads, "nwfs-search", _set_priority, (_priority(),))


if sys.platform == "win32":
    _THIS_THREAD = ctypes.c_void_p(-2)

    def _priority() -> int:
        return ctypes.windll.kernel32.GetThreadPriority(_THIS_THREAD)

    def _set_priority(priority: int) -> None:
        ctypes.windll.kernel32.SetThreadPriority(_THIS_THREAD, priority)

else:

    def _priority() -> int:
        return 0

    def _set_priority(priority: int) -> None:
        pass
