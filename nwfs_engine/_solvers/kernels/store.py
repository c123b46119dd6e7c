"""Compiled kernels on disk: one checked file each, named by all that went into it.

numba's own cache goes by a file's path, misses edits to callees, and raises if it is damaged.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from nwfs_engine._solvers.cache_folder import cache_folder, shipped_folder
from nwfs_engine._solvers.kernels.identity import describe_function, describe_type

# The system, the processor and its features, as LLVM names them.
_Target = tuple[str, str, str]

# The application folder's kernels are built for this level, which is as fast as the host's own.
SHIPPED_PROCESSOR = "x86-64-v3"
SHIPPED_FEATURES = (
    "+avx,+avx2,+bmi,+bmi2,+cx16,+f16c,+fma,+lzcnt,+movbe,+popcnt,+sahf,+sse3,+sse4.1,+sse4.2,"
    "+ssse3,+xsave"
)

_COMPILER = (sys.version_info[:3], numba.__version__, llvmlite.__version__, np.__version__)
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_may_compile = ContextVar("may_compile", default=True)


class _NotCachedError(Exception):
    pass


@contextmanager
def only_from_cache() -> Iterator[None]:
    """Leave the block at the first kernel that this thread would have to compile."""
    before = _may_compile.set(False)
    try:
        with suppress(_NotCachedError):
            yield
    finally:
        _may_compile.reset(before)


class Store(NullCache):
    """What a numba dispatcher asks before it compiles, and tells afterwards."""

    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        self._function, self._options = function, options

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        for folder, target in _places(target_context.codegen().magic_tuple()):
            if payload := _read(folder / self._name(sig, target)):
                target_context.refresh()
                return CompileResult._rebuild(target_context, *payload)
        if not _may_compile.get():
            raise _NotCachedError
        return None

    def save_overload(self, sig: Any, cres: CompileResult) -> None:
        # Code with dynamic globals holds addresses that are good in this process only.
        if (folder := cache_folder()) and not cres.library.has_dynamic_globals:
            _write(folder / self._name(sig, cres.codegen.magic_tuple()), dumps(cres._reduce()))

    def _name(self, sig: Any, target: _Target) -> str:
        function, arguments = describe_function(self._function), [*map(describe_type, sig)]
        recipe = (_COMPILER, target, self._options, function, arguments)
        digest = hashlib.sha256(repr(recipe).encode()).hexdigest()
        return f"{self._function.__name__}-{digest[:24]}.kernel"


def runs_shipped_kernels(features: str) -> bool:
    return set(SHIPPED_FEATURES.split(",")) <= set(features.split(","))


def _places(host: _Target) -> Iterator[tuple[Path, _Target]]:
    system, _, features = host
    if (shipped := shipped_folder()) and runs_shipped_kernels(features):
        yield shipped, (system, SHIPPED_PROCESSOR, SHIPPED_FEATURES)
    if folder := cache_folder():
        yield folder, host


def _read(path: Path) -> tuple[Any, ...] | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, data = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if hashlib.sha256(data).digest() != checksum:
        return None
    if path.parent == cache_folder():
        with suppress(OSError):
            # Files that go unused for long are removed.
            os.utime(path)
    try:
        return pickle.loads(data)
    except (ImportError, AttributeError):
        # It names a class that this version keeps elsewhere.
        return None


def _write(path: Path, data: bytes) -> None:
    draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
    with suppress(OSError):
        try:
            path.parent.mkdir(exist_ok=True)
            draft.write_bytes(hashlib.sha256(data).digest() + data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
