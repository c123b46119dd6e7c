"""Whether saving over a file would lose anything of the user's."""

from pathlib import Path

# A file's size and time of change, or None if there is no such file.
Stamp = tuple[int, int] | None


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def reason_to_keep(path: Path) -> str | None:
    """Why `path` must not be saved over, as a sentence; None if nothing would be lost."""
    found = stamp(path)
    if not found or not found[0] or not path.is_file():
        return None
    # Imported here so that asking for a stamp loads neither the reader nor the writer.
    from nwfs_engine._files.workbook.losses import reason_for

    return reason_for(path)
