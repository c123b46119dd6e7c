"""A spin box for decimals that shows no trailing zeros."""

from PySide6.QtWidgets import QDoubleSpinBox

from nwfs_gui.text.time_text import number_text


class NumberBox(QDoubleSpinBox):
    """A `live` one reports its value with every key."""

    def __init__(
        self, maximum: float, step: float, minimum: float = 0, decimals: int = 9, live: bool = False
    ) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(minimum, maximum)
        self.setSingleStep(step)
        self.setKeyboardTracking(live)

    def textFromValue(self, value: float) -> str:
        return number_text(value, self.decimals()).replace(self.locale().groupSeparator(), "")
