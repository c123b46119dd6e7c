"""The File menu: opening, saving, and never losing the user's work."""

from nwfs_gui.files.controller import FileController

__all__ = ["FileController"]
