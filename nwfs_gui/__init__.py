"""The window. It is an application, started by `nwfs-gui`, and has no public Python API."""

# pyqtgraph would pick PyQt6 if that is installed and PySide6 is not yet imported.
import PySide6.QtCore  # noqa: F401

__all__: list[str] = []

APPLICATION_NAME = "NWFS Scheduler"
