"""Colours that carry meaning: one per product, and good, bad and warning."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from zlib import crc32

from PySide6.QtGui import QColor, QPalette

from nwfs_engine import Instance

# Okabe and Ito's set for colour-blind readers, with grey for black, which a dark theme would hide.
_HUES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#8c939d")
# Further products get the same hues lighter, then darker.
_SHADES = (("white", 0.0), ("white", 0.5), ("black", 0.22))

# Remembered, because no rule on names alone keeps colours both distinct and steady under edits.
_swatch_of: dict[str, int] = {}


def product_colour(instance: Instance, product: str) -> QColor:
    """The product's colour, whatever the job order, the edits since opening, or the theme."""
    _give_swatches(instance.products)
    return QColor(_swatches()[_swatch_of[product]])


def job_colours(instance: Instance) -> list[QColor]:
    """The product colour of each job row. The colours are shared: copy one to change it."""
    _give_swatches(instance.products)
    swatches = _swatches()
    return [swatches[_swatch_of[job.product_name]] for job in instance.jobs]


def forget_product_colours() -> None:
    """For a newly opened plan, whose colours should not depend on the one before."""
    _swatch_of.clear()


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


@cache
def _swatches() -> list[QColor]:
    return [blend(QColor(hue), QColor(tint), share) for tint, share in _SHADES for hue in _HUES]


def _give_swatches(products: Sequence[str]) -> None:
    """Each newcomer takes a least used swatch: its name's own hue or the next, plainest first."""
    newcomers = [product for product in products if product not in _swatch_of]
    if not newcomers:
        return
    uses = Counter(_swatch_of[product] for product in products if product in _swatch_of)
    absent = {product: _swatch_of[product] for product in _swatch_of.keys() - products}
    hues = len(_HUES)
    for product in newcomers:
        own = crc32(product.encode(errors="replace"))
        wishes = (s * hues + (own + h) % hues for s in range(len(_SHADES)) for h in range(hues))
        _swatch_of[product] = swatch = min(wishes, key=uses.__getitem__)
        uses[swatch] += 1
    # Should one of these come back, by Undo, it must not share its colour with a newcomer.
    for product, swatch in absent.items():
        if uses[swatch]:
            del _swatch_of[product]
