"""Compiling the kernels once, ahead of any search."""

import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import Event

from nwfs_engine._solvers.cache_folder import cache_folder, remove_unused

_READY = "ready"


def kernels_cached() -> bool:
    folder = cache_folder()
    return folder is not None and (folder / _READY).exists()


@cache
def compile_kernels() -> None:
    """Load every kernel into this process, compiling those that are not in the cache."""
    from nwfs_engine._solvers.rehearsal import rehearse

    rehearse()
    if folder := cache_folder():
        with suppress(OSError):
            (folder / _READY).touch()
    remove_unused()


def prepare_kernels(cancel: Event | None = None) -> bool:
    """As `compile_kernels`, but compiling in a child process, because it holds the GIL.

    Returns False if cancelled. If the child fails, this process compiles instead.
    """
    cancel = cancel or Event()
    if cache_folder() and not kernels_cached():
        with suppress(OSError), _start_compiler() as child:
            while child.poll() is None:
                if cancel.wait(0.05):
                    child.kill()
    if not cancel.is_set():
        compile_kernels()
    return not cancel.is_set()


def _start_compiler() -> subprocess.Popen[bytes]:
    frozen = getattr(sys, "frozen", False)
    script = f"from {__name__} import compile_kernels; compile_kernels()"
    return subprocess.Popen(
        [sys.executable, "--compile-kernels"] if frozen else [sys.executable, "-c", script],
        cwd=None if frozen else Path(__file__).parents[2],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
