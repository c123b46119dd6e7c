"""Opening other people's spreadsheets. The reader and the dialog load on first use."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from nwfs_engine._files.reading import Loaded


def open_file(parent: QWidget, path: str | Path, force_dialog: bool = False) -> Loaded | None:
    """Read a file, asking the user where needed. None if they cancel or it cannot be read."""
    from nwfs_engine._files.reading import Source
    from nwfs_gui.importing.flow import run_import

    return run_import(parent, Path(path).name, lambda: Source.from_file(Path(path)), force_dialog)


def import_text(parent: QWidget, text: str) -> Loaded | None:
    """As `open_file`, for a pasted table."""
    from nwfs_engine._files.reading import Source
    from nwfs_gui.importing.flow import run_import

    return run_import(parent, None, lambda: Source.from_text(text), force_dialog=False)
