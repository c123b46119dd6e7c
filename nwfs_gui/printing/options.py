"""What to print and on what paper, remembered between sessions."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtGui import QPageSize

SECTIONS = ("summary", "chart", "start_list", "dispatch")
PAPERS = {
    "A4": QPageSize.PageSizeId.A4,
    "A3": QPageSize.PageSizeId.A3,
    "Letter": QPageSize.PageSizeId.Letter,
}
ORIENTATIONS = ("automatic", "portrait", "landscape")
FONT_SIZES = range(7, 15)
MARGINS_MM = range(5, 26)
PAGES_ACROSS = range(1000)


def _local_paper() -> str:
    countries = QLocale.Country
    uses_letter = (countries.UnitedStates, countries.Canada, countries.Mexico)
    return "Letter" if QLocale().territory() in uses_letter else "A4"


@dataclass(frozen=True)
class PrintOptions:
    """An "automatic" orientation turns only the chart sideways; 0 `pages_across` is automatic.

    `folded` shrinks long closures in the chart.
    `time_range` belongs to one plan, so it is not saved with the rest.
    """

    sections: tuple[str, ...] = SECTIONS
    paper: str = field(default_factory=_local_paper)
    orientation: str = "automatic"
    margin_mm: int = 12
    font_size: int = 10
    pages_across: int = 0
    time_range: tuple[float, float] | None = None
    folded: bool = True

    def is_landscape(self, section: str) -> bool:
        if self.orientation == "automatic":
            return section == "chart"
        return self.orientation == "landscape"

    @classmethod
    def load(cls) -> "PrintOptions":
        """The remembered options. A value that makes no sense falls back to its default."""
        settings = QSettings()
        values = {}
        for name, choices in _CHOICES.items():
            stored = str(settings.value(f"printing/{name}")).lower()
            by_text = {str(choice).lower(): choice for choice in choices}
            if stored in by_text:
                values[name] = by_text[stored]
        words = str(settings.value("printing/sections")).split()
        sections = tuple(section for section in SECTIONS if section in words)
        return cls(sections or SECTIONS, **values)

    def save(self) -> None:
        settings = QSettings()
        settings.setValue("printing/sections", " ".join(self.sections))
        for name in _CHOICES:
            settings.setValue(f"printing/{name}", getattr(self, name))


_CHOICES: dict[str, Iterable[Any]] = {
    "paper": PAPERS,
    "orientation": ORIENTATIONS,
    "margin_mm": MARGINS_MM,
    "font_size": FONT_SIZES,
    "pages_across": PAGES_ACROSS,
    "folded": (False, True),
}
