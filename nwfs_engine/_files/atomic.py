"""Replacing a file so that a failure at any point leaves the old one whole."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

# Sync clients and virus scanners on Windows hold a file for a moment after it is touched.
_RETRY_WAITS = (0.05, 0.1, 0.2, 0.4)
_BAD_NAME = "that name cannot be used for a file"
_NO_NETWORK = "the network folder cannot be reached"
_REASONS: dict[int | None, str] = {
    errno.ENOSPC: "the disk is full",
    errno.ENOENT: "its folder does not exist or cannot be reached",
    errno.EISDIR: "that is the name of a folder",
    errno.EROFS: "the disk is read-only",
    errno.ENAMETOOLONG: "its name is too long",
    errno.ENXIO: _BAD_NAME,
}
# Windows' own error numbers, most of which Python reports as EINVAL.
_WINDOWS_REASONS: dict[int | None, str] = {
    123: _BAD_NAME,
    **dict.fromkeys((51, 53, 55, 59, 64, 67, 121, 1222, 1231, 1232), _NO_NETWORK),
}
_IGNORE_MERGE_ERRORS = 2


def replace_file(path: str | os.PathLike[str], write: Callable[[BinaryIO], object]) -> None:
    """Let `write` fill a new file beside `path`, then put it in its place. Raises OSError.

    The file keeps its owner, its group and its permissions.
    """
    target = Path(os.path.realpath(path))
    check_writable(target)
    temporary = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            write(file)
            _flush(file)
        if _take_on_ownership(temporary, target):
            _rename(temporary, target)
        else:
            _copy_into(temporary, target)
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
        code = errno.ENXIO
    else:
        return
    raise OSError(code, os.strerror(code), str(path))


def failure_reason(error: OSError) -> str:
    """Why a file could not be written, in words that follow "could not be saved: "."""
    windows_code = getattr(error, "winerror", None)
    if reason := _WINDOWS_REASONS.get(windows_code) or _REASONS.get(error.errno):
        return reason
    if isinstance(error, PermissionError):
        return "it is open in another program such as Excel, or it or its folder is read-only"
    if error.errno == errno.EINVAL and windows_code is None:
        # `open` on Windows says no more than this of a bad name and of a lost network drive.
        if re.search(r'[<>:"|?*\x00-\x1f]', PureWindowsPath(str(error.filename)).name):
            return _BAD_NAME
        return "the drive did not take it, as when a network connection is lost"
    return (error.strerror or str(error)).lower().rstrip(".")


def _flush(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())


def _take_on_ownership(new: Path, old: Path) -> bool:
    """False if this user may not give a file to the old one's owner or group."""
    if sys.platform == "win32" or not old.exists():
        return True
    wanted, got = old.stat(), new.stat()
    if (wanted.st_uid, wanted.st_gid) != (got.st_uid, got.st_gid):
        try:
            os.chown(new, wanted.st_uid, wanted.st_gid)
        except OSError:
            return False
    with suppress(OSError):
        # The mode, and the extended attributes that hold an access list.
        shutil.copystat(old, new)
        os.utime(new)
    return True


def _copy_into(source: Path, target: Path) -> None:
    """Not one step, so the room is claimed first, and a crash leaves the whole `source` beside."""
    old, new = target.read_bytes(), source.read_bytes()

    def fill(content: bytes, start: int = 0) -> None:
        with target.open("r+b") as file:
            file.seek(start)
            file.write(content)
            file.truncate()
            _flush(file)

    try:
        fill(new[len(old) :], len(old))
        fill(new)
    except BaseException:
        fill(old)
        raise


def _rename(source: Path, target: Path) -> None:
    for wait in _RETRY_WAITS:
        with suppress(PermissionError):
            return _swap(source, target)
        time.sleep(wait)
    return _swap(source, target)


def _swap(source: Path, target: Path) -> None:
    if not _replace_keeping_access_list(source, target):
        source.replace(target)


def _replace_keeping_access_list(source: Path, target: Path) -> bool:
    """On Windows a renamed file brings its own permissions. Not every drive supports this call."""
    if sys.platform != "win32" or not target.exists():
        return False
    import ctypes

    # Without a backup, a failure half way would delete the old file.
    backup = source.with_suffix(".old")
    replace = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
    if replace(str(target), str(source), str(backup), _IGNORE_MERGE_ERRORS, None, None):
        with suppress(OSError):
            backup.unlink()
        return True
    error = ctypes.WinError(ctypes.get_last_error())
    if backup.exists() and not target.exists():
        backup.replace(target)
    if isinstance(error, PermissionError):
        raise error
    return False
