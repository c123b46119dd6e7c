"""Where compiled kernels are kept."""

import os
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

_UNUSED_SECONDS = 30 * 24 * 3600


@cache
def cache_folder() -> Path | None:
    """A per-user folder that every copy of the product shares; None if nowhere is writable."""
    for choose in (_user_cache, _temporary):
        with suppress(OSError):
            folder = choose() / "kernels"
            _make(folder.parent)
            _make(folder)
            return _if_writable(folder)
    return None


def shipped_folder() -> Path | None:
    """In the application folder, the kernels that were compiled when it was built."""
    return Path(__file__).parents[2] / "kernels" if getattr(sys, "frozen", False) else None


def nothing_is_compiled() -> bool:
    folders = filter(None, (cache_folder(), shipped_folder()))
    return not any(any(folder.glob("*.kernel")) for folder in folders)


def remove_unused() -> None:
    """Remove the kernels that nothing has loaded for a month, those of version 1.0 too."""
    if not (folder := cache_folder()):
        return
    oldest = time.time() - _UNUSED_SECONDS
    with suppress(OSError):
        for path in folder.iterdir():
            if path.stat().st_mtime < oldest:
                path.unlink()
        for marker in folder.parent.glob("kernels-*/ready"):
            if marker.stat().st_mtime < oldest:
                shutil.rmtree(marker.parent, ignore_errors=True)


def _make(folder: Path) -> None:
    # On Windows a private folder that an elevated process made would lock its own user out.
    folder.mkdir(0o777 if sys.platform == "win32" else 0o700, parents=True, exist_ok=True)


def _if_writable(folder: Path) -> Path:
    # Not tempfile, which on Windows tries name after name in a folder that denies access.
    probe = folder / f"probe-{os.urandom(8).hex()}"
    probe.touch()
    probe.unlink()
    return folder


def _user_cache() -> Path:
    if chosen := os.environ.get("NWFS_CACHE_DIR"):
        return Path(chosen).absolute()
    system = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(system or os.path.expanduser("~/.cache")) / "nwfs-scheduler"  # noqa: PTH111


def _temporary() -> Path:
    if sys.platform == "win32":
        return Path(tempfile.gettempdir(), "nwfs-scheduler-user")
    root = Path(tempfile.gettempdir(), f"nwfs-scheduler-{os.getuid()}")
    _make(root)
    # Cached kernels are code, so a folder that someone else planted is never used.
    if root.lstat().st_uid != os.getuid():
        raise PermissionError(root)
    return root
