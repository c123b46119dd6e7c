"""What a cell's format says about its value."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')
_SUFFIX = re.compile(r'(?:[0#]|general)((?:"[^"]*"|\\.| )+)$')


@dataclass(frozen=True)
class Style:
    """`digits` is the length that zeros pad a number to, and `suffix` the word shown after it."""

    has_date: bool = False
    has_time: bool = False
    digits: int = 0
    suffix: str = ""
    struck: bool = False


PLAIN = Style()
_BUILT_IN = {
    **dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 59)], Style(True)),
    **dict.fromkeys([*range(18, 22), *range(32, 36), 45, 46, 47], Style(has_time=True)),
    22: Style(has_date=True, has_time=True),
}


def cell_styles(codes: Mapping[int, str], used: Iterable[tuple[int, bool]]) -> list[Style]:
    """From a workbook's own format `codes`, and each style's format number and strike-through."""
    known = _BUILT_IN | {number: number_format(code) for number, code in codes.items()}
    styles = ((known.get(number, PLAIN), struck) for number, struck in used)
    return [replace(style, struck=True) if struck else style for style, struck in styles]


def number_format(code: str) -> Style:
    code = code[:255]
    if re.fullmatch("00+", code):
        return Style(digits=len(code))
    if suffix := _SUFFIX.search(code.lower().split(";")[0]):
        word = re.sub(r'["\\ ]', "", suffix[1])
        return Style(suffix=word) if word else PLAIN
    code = _LITERALS.sub("", code.lower()).split(";")[0]
    if re.search("[0#?]", re.sub(r"s\]?[.,]0+", "s", code)):
        return PLAIN
    if "y" in code or "d" in code:
        return Style(has_date=True, has_time="h" in code)
    return Style(has_time=True) if re.search("[hms]", code) else PLAIN
