"""A box for a moment of the plan: a clock time, or without a clock a time from the start."""

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QDateTimeEdit, QHBoxLayout, QToolButton, QWidget

from nwfs_engine import Instance
from nwfs_engine._model import LONGEST_TIME
from nwfs_gui.text.time_text import present_minute, unit_symbol, wall_time
from nwfs_gui.widgets.moment_edit import MomentEdit
from nwfs_gui.widgets.number_box import NumberBox


class TimeEdit(QWidget):
    """`time` stays exactly as it was set, though the box shows less, until the user edits it."""

    edited = Signal()

    def __init__(self, instance: Instance, time: float, name: str) -> None:
        super().__init__()
        self._instance, self.time = instance, time
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        self.box: MomentEdit | NumberBox
        if (clock := instance.clock) and (wall := wall_time(instance, time)):
            self.box = moment = MomentEdit(wall)
            # Later, because taking the focus selects the first section.
            QTimer.singleShot(0, self, self._select_hours)
            moment.dateTimeChanged.connect(lambda: self._take(clock.time_of(moment.wall())))
            self.now_button = QToolButton(autoRaise=True)
            self.now_button.setText(self.tr("Now"))
            self.now_button.clicked.connect(self._take_present)
            row.addWidget(self.now_button)
        else:
            self.box = NumberBox(LONGEST_TIME, step=1, decimals=2, live=True)
            suffix = self.tr("{unit} from the start").format(unit=unit_symbol(instance.unit))
            self.box.setSuffix(" " + suffix.strip())
            self.box.setValue(time)
            self.box.valueChanged.connect(self._take)
        row.insertWidget(0, self.box, 1)
        self.box.setAccessibleName(name)
        self.setFocusProxy(self.box)

    def set_time(self, time: float) -> None:
        self.time = time
        with QSignalBlocker(self.box):
            if isinstance(self.box, NumberBox):
                self.box.setValue(time)
            elif wall := wall_time(self._instance, time):
                self.box.set_wall(wall)

    def _select_hours(self) -> None:
        if isinstance(self.box, MomentEdit) and self.window().focusWidget() is self.box:
            self.box.setSelectedSection(QDateTimeEdit.Section.HourSection)

    def _take(self, time: float) -> None:
        self.time = round(time, 6)
        self.edited.emit()

    def _take_present(self) -> None:
        self.set_time(present_minute(self._instance) or 0)
        self.edited.emit()
