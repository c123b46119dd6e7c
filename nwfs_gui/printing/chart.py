"""The Gantt chart, tiled so that each page has the machine names and the time axis."""

import math
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.charting.labels import Labeller
from nwfs_gui.charting.layout import Layout
from nwfs_gui.look.colours import blend, job_colours
from nwfs_gui.printing.bars import legend_entries
from nwfs_gui.printing.canvas import PAPER, POINT, Canvas
from nwfs_gui.printing.chart_page import ChartPage, ChartStyle
from nwfs_gui.printing.frame import Frame, Page, joined, notice_page
from nwfs_gui.printing.key import Key
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import one_line
from nwfs_gui.printing.tiling import Span, tile_time

translate = QCoreApplication.translate

# In ems of the chart's type.
_LEAST_ROW, _LEAST_BAND, _MOST_ROW, _AXIS, _MARKERS, _LEGEND = 1.5, 1.1, 9.0, 3.2, 2.2, 2.0
# Of the page's height.
_LARGEST_KEY = 0.3
# Light enough for black labels on any product's colour, also on a monochrome printer.
_TINT = 0.55


def chart_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return _Chart(frame, options).pages()


class _Chart:
    def __init__(self, frame: Frame, options: PrintOptions) -> None:
        self._frame, self._printout = frame, frame.printout
        self._layout = layout = Layout(self._printout.schedule, folded=options.folded)
        self._face, self._name_face = frame.face.scaled(0.85), frame.face.scaled(0.9, bold=True)
        small = frame.face.scaled(max(0.75, 6 * POINT / frame.face.size))
        self._label_faces = (small, small.scaled(0.82)) if small.size > 6 * POINT else (small,)
        self._labeller = Labeller(layout, self._label_faces, 0, True, self._printout.labels)
        self._legend = legend_entries(layout)

        body, em = frame.body, self._face.size
        groups = max(self._face.width(one_line(row.group)) for row in layout.rows)
        self._groups_width = min(groups + em, 0.1 * body.width()) if groups else 0
        names = max(self._name_face.width(one_line(row.name)) for row in layout.rows)
        left = self._groups_width + min(names, 0.16 * body.width()) + em
        self._plot = body.adjusted(left, _AXIS * em, 0, 0)
        self._tiling = tile_time(
            layout, options.time_range, self._plot.width(), 1.1 * small.size, options.pages_across
        )
        self._key, key_height = self._key_for_the_fullest_page()
        room = self._plot.height() - (_MARKERS + _LEGEND * bool(self._legend)) * em - key_height
        self._heights, self._bands = _share_out(layout.weights, room, em)

    def pages(self) -> list[Page]:
        title, tiles = translate("Printing", "Gantt chart"), self._tiling.tiles
        if not tiles:
            nothing = translate("Printing", "No machine works in this time range.")
            return [notice_page(self._frame, title, "", nothing)]
        across = translate("Printing", "part {0} of {1}") if len(tiles) > 1 else ""
        down = translate("Printing", "rows {0} to {1}") if len(self._bands) > 1 else ""
        return [
            Page(
                self._frame,
                title,
                joined(
                    self._printout.span(*tile),
                    across.format(number, len(tiles)),
                    down.format(band.start + 1, band.stop),
                ),
                partial(self._draw, tile, band),
                column=number,
            )
            for number, tile in enumerate(tiles, 1)
            for band in self._bands
        ]

    def _key_for_the_fullest_page(self) -> tuple[Key, float]:
        schedule, labels, body = self._layout.schedule, self._printout.labels, self._frame.body
        long = [p for p in range(len(labels)) if self._labeller.may_be_numbered(p)]
        runs = any(job.quantity > 1 for job in schedule.instance.jobs)
        number = f"#{len(labels)}" + f"–{len(labels)}" * runs
        key = Key(body.width(), self._label_faces[0], (labels[p] for p in long), number)
        starts, finishes = schedule.job_starts[long], schedule.job_finishes[long]
        counts = (
            ((starts < last) & (finishes > first)).sum() for first, last in self._tiling.tiles
        )
        return key, min(key.height(int(max(counts, default=0))), _LARGEST_KEY * body.height())

    @cached_property
    def _style(self) -> ChartStyle:
        schedule = self._layout.schedule
        tints: list[QColor] = [blend(c, PAPER, _TINT) for c in job_colours(schedule.instance)]
        fills = [tints[row] for row in schedule.rows]
        faces = self._face, self._name_face, self._label_faces
        return ChartStyle(
            *faces, self._groups_width, fills, self._labeller, self._key, self._legend
        )

    def _draw(self, tile: Span, band: range, canvas: Canvas) -> None:
        heights, place, plot = self._heights[band], self._layout.scale.place, QRectF(self._plot)
        plot.setHeight(heights.sum())
        plot.setWidth(plot.width() * (place(tile[1]) - place(tile[0])) / self._tiling.span)
        page = ChartPage(canvas, self._frame, self._layout, self._style, plot, tile, band, heights)
        em = self._face.size
        page.draw(_MARKERS * em, _LEGEND * em * bool(self._legend))


def _share_out(weights: np.ndarray, room: float, em: float) -> tuple[np.ndarray, list[range]]:
    """Each row's height, and the rows of each page down: as few pages as will do, filled alike."""
    least = np.maximum(_LEAST_ROW * weights, _LEAST_BAND) * em
    count = math.ceil(least.sum() / room)
    while True:
        pages = ((least.cumsum() - least / 2) * count / least.sum()).astype(int)
        fullest = np.bincount(pages, least).max()
        if fullest <= room or count >= len(least):
            break
        count += 1
    firsts = np.flatnonzero(np.diff(pages, prepend=-1)).tolist()
    bands = [range(a, b) for a, b in zip(firsts, [*firsts[1:], len(least)], strict=True)]
    return least * min(room / fullest, _MOST_ROW / _LEAST_ROW), bands
