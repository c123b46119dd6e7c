"""The workbook's one look. Styles are plain dictionaries, combined with `|`."""

from functools import cache
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

Style = dict[str, Any]

RULE_COLOUR = "D5DAE1"
HEADER: Style = {"bold": True, "colour": "FFFFFF", "fill": "1F3A5F", "vertical": "center"}
BODY: Style = {"bottom": RULE_COLOUR}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
CENTRE: Style = {"align": "center"}
WRAPPED: Style = {"wrap": True}
# In a text cell Excel also leaves what is typed later alone: 007, 1/2, +3%.
TEXT: Style = {"align": "left", "format": "@"}
MUTED: Style = {"colour": "5B6573"}
ALERT: Style = {"colour": "C4231A", "bold": True}
# openpyxl's names for Excel's built-in formats, which are shown in the reader's locale. There is
# none with a date and seconds.
DATE: Style = {"format": "mm-dd-yy"}
TIME: Style = {"format": "h:mm"}
TIME_AND_SECONDS: Style = {"format": "h:mm:ss"}
DATE_AND_TIME: Style = {"format": "m/d/yy h:mm"}
DATE_AND_SECONDS: Style = {"format": "yyyy-mm-dd hh:mm:ss"}


def apply(style: Style, cell: Any) -> None:
    for name, value in _parts(tuple(style.items())).items():
        setattr(cell, name, value)


@cache
def _parts(items: tuple[tuple[str, Any], ...]) -> dict[str, object]:
    style = dict(items)
    get = style.get
    parts = {"number_format": get("format", "General")}
    if style.keys() & {"size", "bold", "colour"}:
        parts["font"] = _font(get("size", 11), get("bold", False), get("colour", "000000"))
    if "fill" in style:
        parts["fill"] = _fill(get("hatch", "solid"), style["fill"])
    if style.keys() & {"left", "bottom"}:
        parts["border"] = _border(get("left"), get("bottom"))
    if style.keys() & {"align", "vertical", "rotation", "wrap", "indent"}:
        parts["alignment"] = Alignment(
            get("align"),
            get("vertical"),
            get("rotation", 0),
            get("wrap") or None,
            indent=get("indent", 0),
        )
    return parts


# Each is made once, because openpyxl is slow to compare two that are merely equal.
@cache
def _font(size: int, bold: bool, colour: str) -> Font:
    return Font("Calibri", size, bold, color=_opaque(colour), family=2)


@cache
def _fill(pattern: str, colour: str) -> PatternFill:
    return PatternFill(pattern, _opaque(colour), _opaque("FFFFFF"))


@cache
def _border(left: str | None, bottom: str | None) -> Border:
    sides = {"left": left, "bottom": bottom}
    return Border(**{side: Side("thin", _opaque(c)) for side, c in sides.items() if c})


def _opaque(colour: str) -> str:
    return f"FF{colour}"
