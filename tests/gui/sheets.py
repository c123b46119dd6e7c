"""Drives a sheet as a user does: keys go to whichever widget has the focus."""

from datetime import datetime

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from nwfs_engine import Instance, Job, Plan
from nwfs_gui.document import Document
from nwfs_gui.widgets.notice import Notice

LEFT = Qt.MouseButton.LeftButton


def bakery(*changeovers):
    jobs = [Job("Rye", [12, 45], 2), Job("Bagel", [8, 20]), Job("Bun", [5, 15], product="Sweet")]
    start = datetime(2026, 5, 4, 6)
    return Document(Plan(Instance(["Mix", "Bake"], jobs, changeovers, "minutes", start)))


def shown(qtbot, panel):
    qtbot.addWidget(panel)
    panel.resize(460, 560)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    panel.setFocus()
    return panel


def press(*shortcuts):
    for shortcut in shortcuts:
        keys = QKeySequence(shortcut)[0]
        QTest.keyClick(QApplication.focusWidget(), keys.key(), keys.keyboardModifiers())


def write(text):
    """Types `text`; a tab or a newline in it presses Tab or Enter."""
    for character in text:
        if character in "\t\n":
            press("Tab" if character == "\t" else "Return")
        else:
            QTest.keyClicks(QApplication.focusWidget(), character)


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def click(sheet, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(sheet.viewport(), LEFT, modifier, sheet.cell_rect(row, column).center())


def drag(widget, start, end):
    QTest.mousePress(widget, LEFT, pos=start)
    QTest.mouseMove(widget, end)
    QTest.mouseRelease(widget, LEFT, pos=end)


def said(notice):
    return notice.label.text() if notice.isVisible() else ""


def answer_name_dialog(*names):
    """Tries each name in the dialog that opens next; returns the list of its complaints."""
    complaints = []

    def answer():
        dialog = QApplication.activeModalWidget()
        for name in names:
            field = dialog.findChild(QLineEdit)
            field.setText(name)
            QTest.keyClick(field, Qt.Key.Key_Return)
            if dialog.isVisible():
                complaints.append(dialog.findChild(Notice).label.text())
        if dialog.isVisible():
            dialog.reject()

    QTimer.singleShot(0, answer)
    return complaints
