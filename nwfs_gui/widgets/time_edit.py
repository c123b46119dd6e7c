"""A box for a moment of the plan: a clock time, or without a clock a time from the start."""

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QDateTimeEdit, QDoubleSpinBox, QHBoxLayout, QToolButton, QWidget

from nwfs_engine import Instance
from nwfs_engine._model import LONGEST_TIME
from nwfs_gui.text.time_text import present_minute, unit_symbol, wall_time
from nwfs_gui.widgets.moment_edit import MomentEdit


class TimeEdit(QWidget):
    """`time` stays exactly as it was set, though the box shows less, until the user edits it."""

    edited = Signal()

    def __init__(self, instance: Instance, time: float, name: str) -> None:
        super().__init__()
        self._instance, self.time = instance, time
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        self.box: MomentEdit | QDoubleSpinBox
        if (clock := instance.clock) and (wall := wall_time(instance, time)):
            self.box = moment = MomentEdit(wall)
            # Later, because taking the focus selects the first section.
            hours = QDateTimeEdit.Section.HourSection
            QTimer.singleShot(0, moment, lambda: moment.setCurrentSection(hours))
            moment.dateTimeChanged.connect(lambda: self._take(clock.time_of(moment.wall())))
            self.now_button = QToolButton(autoRaise=True)
            self.now_button.setText(self.tr("Now"))
            self.now_button.clicked.connect(self._take_present)
            row.addWidget(self.now_button)
        else:
            self.box = QDoubleSpinBox(decimals=2, maximum=LONGEST_TIME)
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
            if isinstance(self.box, QDoubleSpinBox):
                self.box.setValue(time)
            elif wall := wall_time(self._instance, time):
                self.box.set_wall(wall)

    def _take(self, time: float) -> None:
        self.time = round(time, 6)
        self.edited.emit()

    def _take_present(self) -> None:
        self.set_time(present_minute(self._instance) or 0)
        self.edited.emit()
