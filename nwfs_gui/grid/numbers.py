"""Times and counts as text in cells, in the user's locale, and back.

The readers raise ValueError with a reason worded to follow "the time …".
"""

from PySide6.QtCore import QLocale

from nwfs_engine import SKIP
from nwfs_engine._files.reading import parse_quantity, parse_time
from nwfs_engine._model import StageTime
from nwfs_gui.sheet.arithmetic import is_sum, work_out
from nwfs_gui.sheet.model import Cell


def decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","


def typed_number(value: float) -> str:
    """Every decimal and no digit grouping, so that it reads back the same."""
    text = f"{value:.6f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if "." in text and decimal_comma() else text


def typed_time(time: StageTime) -> str:
    return time if time == SKIP else typed_number(time)


def time_cell(time: StageTime) -> Cell:
    if time == SKIP:
        return Cell("—", number=True, muted=True, shaded=True)
    return Cell(typed_number(time), number=True, muted=not time)


def is_skip(text: str) -> bool:
    return text.casefold() in (SKIP, "skipped") or bool(text and not text.strip("-–—−"))


def read_time(text: str, unit: str | None) -> float:
    def read(value: object) -> float:
        return parse_time(value, unit, decimal_comma())

    return read(work_out(text, read) if is_sum(text) else text)


def read_stage_time(text: str, unit: str | None) -> StageTime:
    return SKIP if is_skip(text) else read_time(text, unit)


def read_count(text: str) -> int:
    return parse_quantity(read_time(text, None) if is_sum(text) else text, decimal_comma())
