"""The pages one below the other. Only those in view are drawn, so thousands open at once."""

from bisect import bisect
from itertools import accumulate

from PySide6.QtCore import QMargins, QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from nwfs_gui.look.colours import blend
from nwfs_gui.printing.canvas import PAPER
from nwfs_gui.printing.renderer import Renderer

_GAP = 14
_ZOOM_STEP, _LEAST_ZOOM, _MOST_ZOOM = 1.25, 0.4, 4


class PageView(QAbstractScrollArea):
    """At zoom 1, every page fits the view whole."""

    page_changed = Signal(int)

    def __init__(self, renderer: Renderer) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Preview of the pages"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.horizontalScrollBar().setSingleStep(40)
        self.page = 0
        self._renderer, self._zoom = renderer, 1.0
        self._pictures: dict[int, QPixmap] = {}
        self._arrange()

    def show_pages(self, renderer: Renderer) -> None:
        """Stay in the same section, since that is what the user is adjusting."""
        old = [page.frame.section for page in self._renderer.pages]
        new = [page.frame.section for page in renderer.pages]
        section, self._renderer = old[self.page], renderer
        if section in new:
            into = min(self.page - old.index(section), new.count(section) - 1)
            self.page = new.index(section) + into
        else:
            self.page = 0
        self._arrange()

    def go_to(self, page: int) -> None:
        page = min(max(page, 0), len(self._sizes) - 1)
        self.verticalScrollBar().setValue(self._tops[page] - _GAP)
        # The last pages cannot always scroll to the top.
        self._set_page(page)

    def zoom(self, steps: float) -> None:
        self._zoom = min(max(self._zoom * _ZOOM_STEP**steps, _LEAST_ZOOM), _MOST_ZOOM)
        self._arrange()

    def fit(self) -> None:
        self._zoom = 1
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        bar = self.verticalScrollBar()
        at_end = bar.value() == bar.maximum()
        reading_line = bar.value() + min(
            self.viewport().height() // 3, self._sizes[0].height() // 2
        )
        if dy:
            self._set_page(len(self._sizes) - 1 if at_end else self._page_at(reading_line))
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        targets: dict[int, int] = {
            Qt.Key.Key_Home: 0,
            Qt.Key.Key_End: len(self._sizes),
            Qt.Key.Key_PageUp: self.page - 1,
            Qt.Key.Key_PageDown: self.page + 1,
        }
        if event.key() in targets:
            self.go_to(targets[event.key()])
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, palette = self.viewport().rect(), self.palette()
        top, left = self.verticalScrollBar().value(), self.horizontalScrollBar().value()
        in_view = range(self._page_at(top), self._page_at(top + view.height()) + 1)
        self._pictures = {i: self._pictures.get(i) or self._picture(i) for i in in_view}
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, blend(palette.window().color(), palette.text().color(), 0.16))
            painter.setPen(palette.mid().color())
            width = view.width() + self.horizontalScrollBar().maximum()
            for index, picture in self._pictures.items():
                size = self._sizes[index]
                corner = QPoint((width - size.width()) // 2 - left, self._tops[index] - top)
                painter.drawPixmap(corner, picture)
                painter.drawRect(QRect(corner, size).adjusted(-1, -1, 0, 0))

    def _picture(self, index: int) -> QPixmap:
        size, ratio = self._sizes[index], self.devicePixelRatioF()
        picture = QPixmap(size * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(PAPER)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._renderer.paint(painter, index, QRectF(0, 0, size.width(), size.height()))
        return picture

    def _page_at(self, y: int) -> int:
        return min(max(bisect(self._tops, y) - 1, 0), len(self._sizes) - 1)

    def _set_page(self, page: int) -> None:
        self.page = page
        self.page_changed.emit(page)

    def _arrange(self) -> None:
        page, view = self.page, self.viewport().size()
        frames = [page.frame for page in self._renderer.pages]
        # Scroll bars come and go with the zoom, which therefore must not depend on them.
        room = self.maximumViewportSize().shrunkBy(QMargins(_GAP, _GAP, _GAP, _GAP))
        sizes = {
            frame: (
                frame.size.scaled(room, Qt.AspectRatioMode.KeepAspectRatio) * self._zoom
            ).toSize()
            for frame in set(frames)
        }
        self._sizes: list[QSize] = [sizes[frame] for frame in frames]
        self._tops = list(accumulate((s.height() + _GAP for s in self._sizes), initial=_GAP))
        self._pictures = {}
        widest = max(size.width() for size in sizes.values()) + 2 * _GAP
        for bar, whole, visible in (
            (self.horizontalScrollBar(), widest, view.width()),
            (self.verticalScrollBar(), self._tops[-1], view.height()),
        ):
            bar.setRange(0, max(whole - visible, 0))
            bar.setPageStep(visible)
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().maximum() // 2)
        self.go_to(page)
        self.viewport().update()
