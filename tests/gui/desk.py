"""The chart and the Sequence table over one document, with a user's ways of working them."""

from datetime import datetime

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from nwfs_engine import Changeover, Instance, Job, Limit, Plan, Schedule
from nwfs_gui.document import Document
from nwfs_gui.gantt import GanttView
from nwfs_gui.panels.sequence import SequencePanel
from nwfs_gui.replanning.actions import ScheduleActions

LEFT = Qt.MouseButton.LeftButton


def bakery():
    """Jobs start at 0, 40, 100 and 110 and finish at 60, 100, 140 and 220."""
    jobs = [
        Job("Rye", [20, 40], quantity=2),
        Job("<b>Bagel", [10, 30], due=120),
        Job("Cake", [30, 80]),
    ]
    instance = Instance(
        ["Mix", "Bake"],
        jobs,
        [Changeover("Bake", "Rye", "<b>Bagel", 10)],
        unit="minutes",
        start=datetime(2026, 1, 5, 6),
    )
    return Plan(instance, Limit("time", 135), schedule=Schedule.following(instance))


class Desk(QWidget):
    def __init__(self, qtbot, plan=None):
        super().__init__()
        self.document = Document(plan or bakery(), "Bakery", self)
        self.commands = ScheduleActions(self.document, self)
        self.view = GanttView(self.document, self.commands)
        self.panel = SequencePanel(self.document, self.commands)
        self.chart, self.table = self.view.chart, self.panel.table
        self.messages = []
        self.document.message.connect(self.messages.append)
        layout = QVBoxLayout(self)
        layout.addWidget(self.view, 3)
        layout.addWidget(self.panel, 2)
        self.resize(900, 640)
        qtbot.addWidget(self)
        self.show()
        qtbot.waitExposed(self)

    @property
    def order(self):
        return list(self.document.shown.labels)

    def bar(self, position, machine=1):
        return self.chart.frame.bar_rect(position, machine).center().toPoint()

    def row(self, position):
        return self.table.visualRect(self.table.model().index(position, 0)).center()

    def column(self, title):
        model = self.table.model()
        number = [column.title for column in model.columns].index(title)
        return [model.index(row, number).data() for row in range(model.rowCount())]

    def colour_at(self, point):
        return self.chart.viewport().grab().toImage().pixelColor(point)

    def bar_colour(self, position, machine=1):
        """Beside the label and the marker lines."""
        corner = self.chart.frame.bar_rect(position, machine).topLeft().toPoint()
        return self.colour_at(corner + QPoint(8, 4))


def drag(view, start, end, release=True):
    QTest.mousePress(view.viewport(), LEFT, pos=start)
    QTest.mouseMove(view.viewport(), (start + end) / 2)
    QTest.mouseMove(view.viewport(), end)
    if release:
        QTest.mouseRelease(view.viewport(), LEFT, pos=end)


def choose_from_context_menu(view, point, *texts):
    """Right-click at `point`, then follow the entries that start with `texts`."""
    viewport = view.viewport()
    QTest.mouseClick(viewport, Qt.MouseButton.RightButton, pos=point)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    QApplication.sendEvent(viewport, event)
    menu = QApplication.activePopupWidget()
    entries = menu.actions()
    for text in texts:
        (entry,) = (a for a in entries if a.iconText().lower().startswith(text.lower()))
        entries = entry.menu().actions() if entry.menu() else []
    menu.hide()
    assert entry.isEnabled()
    entry.trigger()
