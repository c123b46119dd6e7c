"""Where compiled kernels are kept. Imports no numba, so the window can ask at start-up."""

import hashlib
import importlib.util
import os
import platform
import sys
import tempfile
from functools import cache
from pathlib import Path

_KERNELS = Path(__file__).with_name("kernels")


@cache
def cache_folder() -> Path | None:
    """A per-user folder for exactly these kernels; None if nowhere is writable."""
    fallback = Path(tempfile.gettempdir()) / f"nwfs-scheduler-{_user()}"
    for root in (_user_cache(), fallback):
        folder = root / f"kernels-{_fingerprint()}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached kernels are code, so a folder that someone else planted is never used.
            if root == fallback and sys.platform != "win32" and root.stat().st_uid != os.getuid():
                continue
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _user() -> str:
    if sys.platform == "win32":
        return "user"
    return str(os.getuid())


def _user_cache() -> Path:
    if chosen := os.environ.get("NWFS_CACHE_DIR"):
        return Path(chosen)
    system = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(system or os.path.expanduser("~/.cache")) / "nwfs-scheduler"  # noqa: PTH111


def _fingerprint() -> str:
    """Covers all that makes numba compile again, and edits to callees, which numba misses."""
    digest = hashlib.sha256(f"{sys.version} {platform.machine()} {_KERNELS}".encode())
    for source in sorted(_KERNELS.glob("*.py")):
        digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
    numba = importlib.util.find_spec("numba")
    compiler = sys.executable if getattr(sys, "frozen", False) else numba and numba.origin
    if compiler:
        digest.update(f"{compiler} {Path(compiler).stat().st_mtime}".encode())
    return digest.hexdigest()[:16]
