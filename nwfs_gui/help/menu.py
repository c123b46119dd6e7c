"""The Help menu: the manual, offline, and About. What they need is imported on first use."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QWidget

from nwfs_gui import APPLICATION_NAME

if TYPE_CHECKING:
    from nwfs_gui.help.manual_window import ManualWindow

_DISTRIBUTION = "nwfs-scheduler"
_GUIDE = "guide.md"


def find_guide() -> Path:
    """In docs/ beside the package, in a checkout or a packaged application, or where pip put it."""
    from importlib import metadata

    beside = Path(__file__).parents[2] / "docs" / _GUIDE
    try:
        installed = [file for file in metadata.files(_DISTRIBUTION) or () if file.name == _GUIDE]
    except metadata.PackageNotFoundError:
        installed = []
    candidates = [beside, *(Path(str(file.locate())).resolve() for file in installed)]
    return next((path for path in candidates if path.is_file()), beside)


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version(_DISTRIBUTION)
    except metadata.PackageNotFoundError:
        return ""


class HelpMenu(QMenu):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setTitle(self.tr("&Help"))
        self._window = window
        self.manual: ManualWindow | None = None
        guide = self.addAction(self.tr("Scheduler's &Guide"), lambda: self._open_guide(""))
        guide.setShortcut(QKeySequence.StandardKey.HelpContents)
        self.addAction(self.tr("&Keyboard Shortcuts"), lambda: self._open_guide("keyboard"))
        self.addSeparator()
        self.addAction(self.tr("&About {name}").format(name=APPLICATION_NAME), self._about)

    def _open_guide(self, section: str) -> None:
        from nwfs_gui.help.manual_window import ManualWindow

        self.manual = self.manual or ManualWindow(find_guide(), self._window)
        self.manual.show()
        self.manual.open_guide(section)
        self.manual.raise_()
        self.manual.activateWindow()

    def _about(self) -> None:
        box = QMessageBox(self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle(self.tr("About {name}").format(name=APPLICATION_NAME))
        box.setIconPixmap(QApplication.windowIcon().pixmap(64, 64))
        box.setText(f"<h3>{APPLICATION_NAME} {_version()}</h3>")
        box.setInformativeText(
            self.tr(
                "Schedules a production line on which jobs never wait between stages: orders "
                "on time first, and then the shortest plan.\n\n"
                "Free software under the MIT licence. It uses Qt {qt} and PySide6 under the LGPL 3."
            ).format(qt=qVersion())
        )
        box.open()
