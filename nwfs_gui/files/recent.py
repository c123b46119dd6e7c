"""The files used last, remembered between starts."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Signal
from PySide6.QtWidgets import QMenu, QWidget

from nwfs_gui.files.paths import is_folder

_KEY, _MOST = "files/recent", 9


def recent_files() -> list[Path]:
    stored = QSettings().value(_KEY) or []
    # An INI file gives a list of one back as a bare string.
    return [Path(str(path)) for path in (stored if isinstance(stored, list) else [stored])]


def last_folder() -> Path:
    if (recent := recent_files()) and is_folder(recent[0].parent):
        return recent[0].parent
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(documents) if documents and is_folder(Path(documents)) else Path.home()


class RecentMenu(QMenu):
    chosen = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setTitle(self.tr("Open &Recent"))
        # Another window may have added to the list.
        self.aboutToShow.connect(self._fill)
        self._fill()

    def add(self, path: Path) -> None:
        self._store([path, *(other for other in recent_files() if other != path)])

    def remove(self, path: Path) -> None:
        self._store([other for other in recent_files() if other != path])

    def _store(self, paths: list[Path]) -> None:
        QSettings().setValue(_KEY, [str(path) for path in paths[:_MOST]])
        self._fill()

    def _fill(self) -> None:
        # Not clear(), which would delete an action while it is being triggered.
        for action in self.actions():
            self.removeAction(action)
            action.deleteLater()
        paths = recent_files()
        names = [path.name for path in paths]
        for number, path in enumerate(paths, 1):
            shown = str(path) if names.count(path.name) > 1 else path.name
            action = self.addAction(f"&{number}  {shown.replace('&', '&&')}")
            action.setStatusTip(str(path))
            action.triggered.connect(lambda _=False, path=path: self.chosen.emit(path))
        if paths:
            self.addSeparator()
            self.addAction(self.tr("&Clear List")).triggered.connect(lambda: self._store([]))
        else:
            self.addAction(self.tr("No recent files")).setEnabled(False)
