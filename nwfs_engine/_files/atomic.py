"""Replacing a file so that a failure at any point leaves the old one whole."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

# Sync clients and virus scanners on Windows hold a file for a moment after it is touched.
_RETRY_WAITS = (0.05, 0.1, 0.2, 0.4)


def replace_file(path: str | os.PathLike[str], write: Callable[[BinaryIO], object]) -> None:
    """Let `write` fill a new file beside `path`, then rename it into place. Raises OSError."""
    target = Path(os.path.realpath(path))
    check_writable(target)
    temporary = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            write(file)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        _rename(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_writable(path: Path) -> None:
    """Raise the OSError that can be foreseen. A rename alone would replace a read-only file."""
    if path.is_dir():
        code = errno.EISDIR
    elif not path.parent.is_dir():
        code = errno.ENOENT
    elif not all(os.access(p, os.W_OK) for p in (path, path.parent) if p.exists()):
        code = errno.EACCES
    elif path.exists() and not path.is_file():
        code = errno.EINVAL
    else:
        return
    raise OSError(code, os.strerror(code), str(path))


def failure_reason(error: OSError) -> str:
    """Why a file could not be written, in words that follow "could not be saved: "."""
    if isinstance(error, PermissionError):
        return "it is open in another program such as Excel, or it or its folder is read-only"
    reasons: dict[int | None, str] = {
        errno.ENOSPC: "the disk is full",
        errno.ENOENT: "its folder does not exist",
        errno.EISDIR: "that is the name of a folder",
        errno.EROFS: "the disk is read-only",
        errno.EINVAL: "that name cannot be used for a file",
    }
    return reasons.get(error.errno) or (error.strerror or str(error)).lower()


def _rename(source: Path, target: Path) -> None:
    for wait in _RETRY_WAITS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(wait)
    source.replace(target)
