"""What a cell's number format says about its value."""

import re
from dataclasses import dataclass, field
from datetime import datetime, time

from nwfs_engine._files.reading.sheet import Cell, Position

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')
_SUFFIX = re.compile(r'(?:[0#]|general)((?:"[^"]*"|\\.| )+)$')


@dataclass(frozen=True)
class NumberFormat:
    """`digits` is the length that zeros pad a number to, and `suffix` the word shown after it."""

    has_date: bool = False
    has_time: bool = False
    digits: int = 0
    suffix: str = ""


PLAIN = NumberFormat()
BUILT_IN = {
    **dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 59)], NumberFormat(True)),
    **dict.fromkeys([*range(18, 22), *range(32, 36), 45, 46, 47], NumberFormat(has_time=True)),
    22: NumberFormat(has_date=True, has_time=True),
}


@dataclass
class Looks:
    """Collects the fields of a Sheet that come from its cells' formats."""

    padded: dict[Position, str] = field(default_factory=dict)
    suffixes: dict[Position, str] = field(default_factory=dict)
    whole_days: set[Position] = field(default_factory=set)

    def add(self, position: Position, value: Cell, shown: NumberFormat) -> None:
        if shown.digits and type(value) is int:
            self.padded[position] = str(value).zfill(shown.digits)
        elif shown.suffix and isinstance(value, int | float):
            self.suffixes[position] = shown.suffix
        elif not shown.has_time and isinstance(value, datetime) and value.time() == time():
            self.whole_days.add(position)


def number_format(code: str) -> NumberFormat:
    if re.fullmatch("00+", code):
        return NumberFormat(digits=len(code))
    if suffix := _SUFFIX.search(code.lower().split(";")[0]):
        word = re.sub(r'["\\ ]', "", suffix[1])
        return NumberFormat(suffix=word) if word else PLAIN
    code = _LITERALS.sub("", code.lower()).split(";")[0]
    if re.search("[0#?]", re.sub(r"s\]?[.,]0+", "s", code)):
        return PLAIN
    if "y" in code or "d" in code:
        return NumberFormat(has_date=True, has_time="h" in code)
    return NumberFormat(has_time=True) if re.search("[hms]", code) else PLAIN
