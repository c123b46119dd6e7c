"""A spin box for decimals that shows no trailing zeros."""

from PySide6.QtWidgets import QDoubleSpinBox

from nwfs_gui.text.time_text import number_text


class NumberBox(QDoubleSpinBox):
    def __init__(self, maximum: float, step: float, minimum: float = 0, decimals: int = 9) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(minimum, maximum)
        self.setSingleStep(step)
        self.setKeyboardTracking(False)

    def textFromValue(self, value: float) -> str:
        return number_text(value, self.decimals()).replace(self.locale().groupSeparator(), "")
