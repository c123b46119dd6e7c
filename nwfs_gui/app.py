"""`nwfs-gui [FILE] [--pdf OUT.pdf]`."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication

from nwfs_engine._solvers import compiling_in_children
from nwfs_gui import APPLICATION_NAME


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="nwfs-gui", description="Schedule a no-wait production line in a window."
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a spreadsheet to open")
    parser.add_argument(
        "--pdf", type=Path, metavar="OUT.pdf", help="print FILE's saved schedule, with no window"
    )
    arguments = parser.parse_args(argv)
    if arguments.pdf and not arguments.file:
        parser.error("--pdf needs a FILE to print")
    if arguments.pdf:
        return print_to_pdf(arguments.file, arguments.pdf)
    _name_application()
    with compiling_in_children():
        return _run_window(arguments.file)


def print_to_pdf(source: Path, target: Path) -> int:
    from nwfs_gui.printing import export_file

    _name_application()
    return export_file(source, target)


def _name_application() -> None:
    """These names say where settings, autosaves and the log are kept."""
    QCoreApplication.setOrganizationName("nwfs-scheduler")
    QCoreApplication.setApplicationName(APPLICATION_NAME)


def switch_interval() -> float:
    """Seconds that each call into Qt may wait for a thread that is busy in Python."""
    # Windows waits in whole milliseconds, and spins on anything less.
    return 0.001 if sys.platform == "win32" else 0.0005


def _run_window(path: Path | None) -> int:
    # Imported here, because printing to a file needs none of the window.
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    from nwfs_engine import Instance, Plan
    from nwfs_engine._resources import ICON
    from nwfs_gui.document import Document
    from nwfs_gui.shell.error_log import ErrorLog
    from nwfs_gui.shell.main_window import MainWindow
    from nwfs_gui.text.time_text import ensure_locale

    sys.setswitchinterval(switch_interval())
    application = QApplication(sys.argv[:1])
    ensure_locale()
    application.setDesktopFileName("nwfs-scheduler")
    application.setWindowIcon(QIcon(str(ICON)))
    window = MainWindow(Document(Plan(Instance(["Machine 1"], []))))
    errors = ErrorLog()
    # Queued, because an error can strike in the middle of painting.
    errors.caught.connect(window.messages.show_error, Qt.ConnectionType.QueuedConnection)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    if window.is_cramped:
        window.showMaximized()
    else:
        window.show()
    QTimer.singleShot(0, lambda: window.start(path))
    try:
        return application.exec()
    finally:
        window.shut_down()
        errors.close()
