"""Regenerates the pictures of the window in docs/images: python packaging/make_screenshots.py"""

import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QAction, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from nwfs_engine import Instance, Job, Plan
from nwfs_gui.document import Document
from nwfs_gui.shell.main_window import MainWindow

IMAGES = Path(__file__).parents[1] / "docs" / "images"

ORDERS = """Orders for Monday
Product,Customer,Quantity,Mix,Shape,Proof,Bake,Total
Sourdough,Corner Deli,3,18,12,45,42,117
Bagels,Station Café,2,14,22,18,16,70
Dark rye,Corner Deli,2,12,10,38,50,110
Baguettes,Park Hotel,3,15,20,30,22,87
Brioche,Park Hotel,2,28,15,42,26,111
Focaccia,Market stall,2,12,8,26,20,66
"""


def pause(seconds: float) -> None:
    """Unlike QTest.qWait, lets other Python threads run."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.01)


def shoot(widget: QWidget, name: str) -> None:
    pause(0.5)
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    image.save(str(IMAGES / f"{name}.png"))


def shoot_dialog(open_dialog: Callable[[], object], name: str, size: tuple[int, int]) -> None:
    def shoot_and_close() -> None:
        dialog = QApplication.activeModalWidget()
        if dialog is None:
            QTimer.singleShot(100, shoot_and_close)
            return
        dialog.resize(*size)
        shoot(dialog, name)
        dialog.close()

    QTimer.singleShot(1000, shoot_and_close)
    open_dialog()


def search(window: MainWindow, command: QAction) -> None:
    command.trigger()
    while window.solving.runner.search:
        pause(0.05)


def add_rush_order(document: Document) -> None:
    plan = document.plan.pinned_until(5 * 60)
    rush = Job("Rush rolls", [10, 16, 22, 14, 10, 15], quantity=2, product="Roll")
    instance = replace(plan.instance, jobs=[*plan.instance.jobs, rush])
    document.edit("", plan.with_instance(instance))


def main(scratch: Path) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # The pictures show a new user's window, and leave this user's settings alone.
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(scratch))
    QStandardPaths.setTestModeEnabled(True)
    QLocale.setDefault(QLocale("en_GB"))
    application = QApplication([])
    application.setOrganizationName("nwfs-screenshots")
    document = Document(Plan(Instance(["Machine 1"], [])))
    window = MainWindow(document)
    window.resize(1360, 800)
    window.workspace.reset_action.trigger()
    window.show()
    window.start(None)

    orders = scratch / "orders.csv"
    orders.write_text(ORDERS, encoding="utf-8")
    shoot_dialog(lambda: window.files.open(orders), "import", (980, 620))
    search(window, window.solving.solve)
    shoot(window, "window")
    shoot_dialog(window.printing.preview_action.trigger, "print-preview", (1100, 700))

    search(window, window.solving.tradeoff)
    for key in (Qt.Key.Key_End, Qt.Key.Key_Left, Qt.Key.Key_Left):
        QTest.keyClick(window.tradeoff, key)
    shoot(window.workspace.panel_tabs, "tradeoff")

    document.undo_stack.setIndex(1)
    add_rush_order(document)
    search(window, window.solving.solve)
    window.theme.choose("dark")
    window.workspace.go_to(window.sequence)
    shoot(window, "replanning")
    document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
