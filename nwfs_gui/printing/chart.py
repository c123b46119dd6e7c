"""The Gantt chart, tiled so that each page has the machine names and the time axis."""

import math
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QCoreApplication, QLineF, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.look.colours import blend, job_colours
from nwfs_gui.printing.bars import Marks, draw_bar, draw_legend, label_bar
from nwfs_gui.printing.canvas import CENTRE, HAIRLINE, PAPER, POINT, RIGHT, THIN, Canvas
from nwfs_gui.printing.frame import Frame, Page, joined, notice_page
from nwfs_gui.printing.index import draw_index
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.tiling import Span, tile_time
from nwfs_gui.text.time_text import axis_ticks, date_text, day_boundaries, wall_time

translate = QCoreApplication.translate

# In ems of the chart's type.
_LEAST_ROW, _MOST_ROW, _AXIS, _MARKERS, _LEGEND = 2.0, 9.0, 3.2, 2.2, 2.0
_KEY_LINES = 4
# Light enough for black labels on any product's colour, also on a monochrome printer.
_TINT = 0.55
_GRID = QColor("#d4d4d4")


def chart_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return _Chart(frame, options).pages()


class _Chart:
    def __init__(self, frame: Frame, options: PrintOptions) -> None:
        self._frame, self._printout = frame, frame.printout
        self._schedule, self._instance = self._printout.schedule, self._printout.instance
        self._face = frame.face.scaled(0.85)
        self._label_face = frame.face.scaled(max(0.75, 6 * POINT / frame.face.size))
        self._name_face = frame.face.scaled(0.9, bold=True)
        body, em, machines = frame.body, self._face.size, len(self._instance.machines)
        widest = max(map(self._name_face.width, self._printout.machines))
        self._names_width = min(widest, 0.16 * body.width())
        self._plot = body.adjusted(self._names_width + em, _AXIS * em, 0, 0)
        numbers = (f"#{position + 1}" for position in range(len(self._schedule.rows)))
        width = self._label_face.width
        # Where a name does not fit, a number stands in, if that is much shorter.
        self._numbers = [
            number if width(label) > 1.3 * width(f"#{len(self._schedule.rows)}") + em else ""
            for number, label in zip(numbers, self._printout.labels, strict=True)
        ]
        self._marks = Marks(
            changeovers=bool(self._schedule.changeovers.any()),
            pinned=bool(self._instance.pins),
            late=bool(self._schedule.lateness.any()),
        )
        self._legend_height = _LEGEND * em * any(self._marks)
        key_height = _KEY_LINES * self._label_face.leading * any(self._numbers)
        room = self._plot.height() - _MARKERS * em - self._legend_height - key_height
        down = math.ceil(machines / max(room // (_LEAST_ROW * em), 1))
        rows = math.ceil(machines / down)
        self._row_height = min(room / rows, _MOST_ROW * em)
        self._bands = [range(k, min(k + rows, machines)) for k in range(0, machines, rows)]
        self._tiling = tile_time(
            self._schedule,
            options.time_range,
            self._plot.width(),
            1.1 * self._label_face.size,
            options.pages_across,
        )

    def pages(self) -> list[Page]:
        title, tiles = translate("Printing", "Gantt chart"), self._tiling.tiles
        if not tiles:
            nothing = translate("Printing", "No machine works in this time range.")
            return [notice_page(self._frame, title, "", nothing)]
        across = translate("Printing", "part {0} of {1}") if len(tiles) > 1 else ""
        down = translate("Printing", "machines {0} to {1}") if len(self._bands) > 1 else ""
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

    @cached_property
    def _fills(self) -> list[QColor]:
        tints = [blend(colour, PAPER, _TINT) for colour in job_colours(self._instance)]
        return [tints[row] for row in self._schedule.rows]

    def _x(self, tile: Span, time: float) -> float:
        """Times outside the tile land on its edges."""
        share = (min(max(time, tile[0]), tile[1]) - tile[0]) / self._tiling.span
        return self._plot.left() + share * self._plot.width()

    def _draw(self, tile: Span, band: range, canvas: Canvas) -> None:
        plot, em = QRectF(self._plot), self._face.size
        plot.setHeight(len(band) * self._row_height)
        plot.setRight(self._x(tile, tile[1]))
        self._draw_machines(canvas, plot, band)
        self._draw_axis(canvas, plot, tile)
        self._draw_days(canvas, plot, tile)
        self._draw_markers(canvas, plot, tile)
        self._draw_handovers(canvas, tile, band)
        named: dict[int, bool] = {}
        for row, machine in enumerate(band):
            top = plot.top() + row * self._row_height
            self._draw_operations(canvas, tile, machine, top, named)
        y = plot.bottom() + _MARKERS * em
        draw_legend(canvas, self._frame.body.left(), y + 0.8 * em, self._face, self._marks)
        if not all(named.values()):
            key = QRectF(self._frame.body)
            key.setTop(y + self._legend_height)
            draw_index(canvas, key, self._printout.labels, sorted(named), self._label_face)

    def _draw_machines(self, canvas: Canvas, plot: QRectF, band: range) -> None:
        face, left = self._name_face, self._frame.body.left()
        for row, machine in enumerate(band):
            top, name = plot.top() + row * self._row_height, self._printout.machines[machine]
            lines = face.wrap(name, self._names_width, int(self._row_height // face.leading))
            canvas.lines_of_text(left, top + self._row_height / 2, lines, face)
            canvas.rule(left, plot.right(), top, HAIRLINE, _GRID)
        canvas.rule(left, plot.right(), plot.bottom(), THIN)
        canvas.rule(left, plot.right(), plot.top(), THIN)

    def _draw_axis(self, canvas: Canvas, plot: QRectF, tile: Span) -> None:
        face, em = self._face, self._face.size
        for most in range(int(plot.width() / (4 * em)) + 2, 0, -1):
            ticks = [
                (self._x(tile, t), text) for t, text in axis_ticks(self._instance, *tile, most)
            ]
            # Leaves room for the last label, which may be pushed in from the margin.
            widest = max((face.width(text) for _, text in ticks), default=0)
            if len(ticks) < 2 or ticks[1][0] - ticks[0][0] > 1.5 * widest + em / 2:
                break
        top = plot.top()
        canvas.rules([QLineF(x, top, x, plot.bottom()) for x, _ in ticks], ink=_GRID)
        canvas.rules([QLineF(x, top - 0.4 * em, x, top) for x, _ in ticks], THIN)
        for x, text in ticks:
            canvas.text(self._within_page(x, face.width(text)), top - em, text, face, CENTRE)

    def _draw_days(self, canvas: Canvas, plot: QRectF, tile: Span) -> None:
        opening = wall_time(self._instance, tile[0])
        if opening is None:
            return
        face, em = self._face.scaled(1, bold=True), self._face.size
        days = dict([(tile[0], date_text(opening)), *day_boundaries(self._instance, *tile)])
        edges = [self._x(tile, time) for time in days] + [self._frame.body.right()]
        for index, (text, (x, end)) in enumerate(zip(days.values(), pairwise(edges), strict=True)):
            if index:
                canvas.rules([QLineF(x, plot.top(), x, plot.bottom())], THIN)
            if face.width(text) + em <= end - x:
                canvas.rules([QLineF(x, plot.top() - 3.1 * em, x, plot.top() - 1.8 * em)], THIN)
                canvas.text(x + 0.4 * em, plot.top() - 2.45 * em, text, face)

    def _draw_markers(self, canvas: Canvas, plot: QRectF, tile: Span) -> None:
        face, em, schedule = self._face, self._face.size, self._schedule
        taken_from = math.inf
        for time, name in (
            (schedule.makespan, translate("Printing", "Makespan")),
            (schedule.mean_completion_time, translate("Printing", "Mean completion")),
        ):
            if not tile[0] < time <= tile[1] * (1 + 1e-9):
                continue
            x, text = self._x(tile, time), f"{name} {self._printout.duration(time)}"
            dashes = np.arange(plot.top(), plot.bottom() + 0.4 * em, 0.6 * em).tolist()
            canvas.rules([QLineF(x, y, x, y + 0.35 * em) for y in dashes], THIN)
            width = face.width(text)
            right = min(self._within_page(x, width) + width / 2, taken_from)
            canvas.text(right, plot.bottom() + 1.4 * em, text, face, RIGHT)
            taken_from = right - width - em

    def _draw_handovers(self, canvas: Canvas, tile: Span, band: range) -> None:
        """Join each job's bars into a staircase, which can be followed without colour."""
        lines = []
        for row, machine in enumerate(band[1:], 1):
            times = self._schedule.starts[:, machine]
            y, reach = self._plot.top() + row * self._row_height, self._row_height / 2
            for time in times[(times >= tile[0]) & (times <= tile[1])].tolist():
                x = self._x(tile, time)
                lines.append(QLineF(x, y - reach, x, y + reach))
        canvas.rules(lines)

    def _draw_operations(
        self, canvas: Canvas, tile: Span, machine: int, top: float, named: dict[int, bool]
    ) -> None:
        """`named` gains each position drawn, and whether all its labels so far give its name."""
        schedule, face = self._schedule, self._label_face
        faces = (face, face.scaled(0.82)) if face.size > 6 * POINT else (face,)
        starts, finishes = schedule.starts[:, machine], schedule.finishes[:, machine]
        readies = starts - schedule.changeovers[:, machine]
        gap = 0.1 * min(self._row_height, 6 * self._face.size)

        def bar(first: float, last: float) -> QRectF:
            left, right = self._x(tile, first), self._x(tile, last)
            return QRectF(left, top + gap, right - left, self._row_height - 2 * gap)

        for position in np.flatnonzero((finishes > tile[0]) & (readies < tile[1])).tolist():
            start = starts.item(position)
            if (changeover := bar(readies.item(position), start)).width():
                quarter = changeover.height() / 4
                canvas.hatched_box(changeover.adjusted(0, quarter, 0, -quarter))
            if not (rect := bar(start, finishes.item(position))).width():
                continue
            pinned, late = self._printout.is_pinned(position), schedule.lateness.item(position) > 0
            draw_bar(canvas, rect, self._fills[position], pinned, late)
            name, number = self._printout.labels[position], self._numbers[position]
            if label_bar(canvas, rect, name, faces):
                named.setdefault(position, True)
            elif number and label_bar(canvas, rect, number, faces):
                named[position] = False

    def _within_page(self, centre: float, width: float) -> float:
        body = self._frame.body
        return max(min(centre, body.right() - width / 2), body.left() + width / 2)
