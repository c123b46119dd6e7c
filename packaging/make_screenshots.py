"""Regenerates the pictures of the window in docs/images: python packaging/make_screenshots.py"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QAction, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from nwfs_engine import Instance, Plan, read
from nwfs_engine._edits import breakdown
from nwfs_engine._resources import examples
from nwfs_gui.document import Document
from nwfs_gui.shell.main_window import MainWindow
from nwfs_gui.text import time_text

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
        # The dialog that says "Reading…" may come first, and has no buttons.
        if dialog is None or not dialog.findChild(QPushButton):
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


def break_an_oven(window: MainWindow) -> None:
    """In the middle of the bakery's morning, which the pictures take for the present."""
    plan = window.document.plan
    now = round(plan.current.makespan * 0.4 / 10) * 10
    present = plan.instance.clock.at(now)
    time_text.now = lambda: present
    oven = plan.instance.machines_at(plan.instance.machines.index("Bake"))[0]
    plan = breakdown.diverted(breakdown.break_down(plan, oven, now, now + 60, reason="Burner"))
    lost = [position for position, _ in breakdown.interrupted(plan)]
    window.document.edit("", breakdown.make_again(plan, lost))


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

    break_an_oven(window)
    search(window, window.solving.solve)
    window.theme.choose("dark")
    window.workspace.go_to(window.sequence)
    shoot(window, "replanning")

    window.theme.choose("light")
    document.reset(read(examples()["Powder coating"]).plan, "Powder coating")
    search(window, window.solving.tradeoff)
    for key in (Qt.Key.Key_End, Qt.Key.Key_Left):
        QTest.keyClick(window.tradeoff, key)
    shoot(window.workspace.panel_tabs, "tradeoff")
    document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
