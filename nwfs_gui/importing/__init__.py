"""Opening other people's spreadsheets. The reader and the dialog load on first use."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from nwfs_engine import Instance
from nwfs_engine._files.reading import Loaded


def open_file(parent: QWidget, path: str | Path, force_dialog: bool = False) -> Loaded | None:
    """Read a file, asking the user where needed. None if they cancel or it cannot be read."""
    return _open(parent, Path(path), None, force_dialog)


def open_orders(parent: QWidget, path: str | Path, line: Instance) -> Loaded | None:
    """As `open_file`, for a list of orders for the stages and products of `line`."""
    return _open(parent, Path(path), line, force_dialog=False)


def import_text(parent: QWidget, text: str, line: Instance | None = None) -> Loaded | None:
    """As `open_file` for a pasted table, or as `open_orders` if it is one for `line`."""
    from nwfs_engine._files.reading import Source
    from nwfs_gui.importing.flow import run_import

    return run_import(parent, None, lambda: Source.from_text(text, line), force_dialog=False)


def _open(parent: QWidget, path: Path, line: Instance | None, force_dialog: bool) -> Loaded | None:
    from nwfs_engine._files.reading import Source
    from nwfs_gui.importing.flow import run_import

    return run_import(parent, path.name, lambda: Source.from_file(path, line), force_dialog)
