"""The workbook's one look. Styles are plain dictionaries, combined with `|`."""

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


def apply(style: Style, target: Any) -> None:
    """To one of openpyxl's cells, rows or columns."""
    get = style.get
    target.number_format = get("format", "General")
    if style.keys() & {"size", "bold", "colour"}:
        colour = _opaque(get("colour", "000000"))
        target.font = Font("Calibri", get("size", 11), get("bold"), color=colour, family=2)
    if "hatch" in style:
        target.fill = PatternFill(style["hatch"], _opaque(style["fill"]), _opaque("FFFFFF"))
    elif "fill" in style:
        target.fill = PatternFill("solid", _opaque(style["fill"]))
    if sides := {s: Side("thin", _opaque(style[s])) for s in ("left", "bottom") if s in style}:
        target.border = Border(**sides)
    if style.keys() & {"align", "vertical", "rotation", "wrap", "indent"}:
        target.alignment = Alignment(
            get("align"), get("vertical"), get("rotation", 0), get("wrap"), indent=get("indent", 0)
        )


def _opaque(colour: str) -> str:
    return f"FF{colour}"
