"""Colours that carry meaning: one per product, and good, bad and warning."""

from functools import lru_cache
from zlib import crc32

from PySide6.QtGui import QColor, QPalette

from nwfs_engine import Instance

# Okabe and Ito's set for colour-blind readers, with grey for black, which a dark theme would hide.
_HUES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#8c939d")
# Further products get the same hues lighter, then darker.
_SHADES = (("white", 0.0), ("white", 0.5), ("black", 0.22))


def product_colour(instance: Instance, product: str) -> QColor:
    """The product's colour, whatever the job order or theme."""
    return QColor(_colours_of(instance.products).get(product, _HUES[-1]))


def job_colours(instance: Instance) -> list[QColor]:
    """The product colour of each job row. The colours are shared: copy one to change it."""
    colours = _colours_of(instance.products)
    return [colours[job.product_name] for job in instance.jobs]


def text_colour_on(colour: QColor) -> QColor:
    """Black or white, whichever has more contrast with `colour`."""
    channels = (colour.redF(), colour.greenF(), colour.blueF())
    luminance = sum(w * c**2.2 for w, c in zip((0.2126, 0.7152, 0.0722), channels, strict=True))
    return QColor("black" if luminance > 0.2 else "white")


def blend(base: QColor, other: QColor, share: float) -> QColor:
    """`base` with `share` (0 to 1) of `other` mixed in."""
    return QColor.fromRgbF(
        base.redF() + share * (other.redF() - base.redF()),
        base.greenF() + share * (other.greenF() - base.greenF()),
        base.blueF() + share * (other.blueF() - base.blueF()),
    )


def is_dark(palette: QPalette) -> bool:
    return palette.base().color().lightness() < 128


def good(palette: QPalette) -> QColor:
    return QColor("#5fd39a" if is_dark(palette) else "#0b7a4b")


def bad(palette: QPalette) -> QColor:
    return QColor("#ff8078" if is_dark(palette) else "#c4231a")


def warning(palette: QPalette) -> QColor:
    return QColor("#f2bb4e" if is_dark(palette) else "#9a5b00")


def muted(palette: QPalette) -> QColor:
    """For secondary text."""
    return blend(palette.text().color(), palette.base().color(), 0.35)


@lru_cache(maxsize=8)
def _colours_of(products: tuple[str, ...]) -> dict[str, QColor]:
    """A name picks its own hue, or the next free one, so editing other jobs seldom changes it."""
    swatches = [[blend(QColor(h), QColor(tint), share) for h in _HUES] for tint, share in _SHADES]
    colours = {}
    taken: set[int] = set()
    for index, product in enumerate(products):
        if len(taken) == len(_HUES):
            taken.clear()
        hue = crc32(product.encode(errors="replace")) % len(_HUES)
        while hue in taken:
            hue = (hue + 1) % len(_HUES)
        taken.add(hue)
        colours[product] = swatches[index // len(_HUES) % len(_SHADES)][hue]
    return colours
