"""Questions about paths, which a locked folder or a lost network drive answers with no."""

from pathlib import Path
from stat import S_ISDIR


def exists(path: Path) -> bool:
    return _mode(path) is not None


def is_folder(path: Path) -> bool:
    return S_ISDIR(_mode(path) or 0)


def _mode(path: Path) -> int | None:
    try:
        return path.stat().st_mode
    except (OSError, ValueError):
        return None
