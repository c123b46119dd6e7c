"""Files that ship with the product."""

from pathlib import Path

__all__ = ["ICON", "examples"]

_FOLDER = Path(__file__).parent
_EXAMPLES = ("Bakery", "Powder coating", "Anodising line")

ICON = _FOLDER / "icon.svg"


def examples() -> dict[str, Path]:
    """The example workbooks by title, starting with the one that a new user sees."""
    return {
        title: _FOLDER / "examples" / f"{title.lower().replace(' ', '-')}.xlsx"
        for title in _EXAMPLES
    }
