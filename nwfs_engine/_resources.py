"""Finding the files of resources/, which ship with the product."""

from pathlib import Path

__all__ = ["ICON", "examples"]

_EXAMPLES = ("Bakery", "Powder coating", "Anodising line")


def _find_folder() -> Path:
    """Beside the package, in a checkout or a packaged application, or else where pip put it."""
    beside = Path(__file__).parents[1] / "resources"
    if (beside / "examples" / "bakery.xlsx").is_file():
        return beside
    from importlib import metadata

    distributions = metadata.distributions(name="nwfs-scheduler")
    files = (file for found in distributions for file in found.files or ())
    icons = (Path(str(file.locate())).resolve() for file in files if file.name == "icon.svg")
    return next((icon.parent for icon in icons), beside)


_FOLDER = _find_folder()

ICON = _FOLDER / "icon.svg"


def examples() -> dict[str, Path]:
    """The example workbooks by title, starting with the one that a new user sees."""
    return {
        title: _FOLDER / "examples" / f"{title.lower().replace(' ', '-')}.xlsx"
        for title in _EXAMPLES
    }
