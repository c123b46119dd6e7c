"""The one-page summary. A list that would overflow it is cut short, but late orders follow it."""

from bisect import bisect
from collections.abc import Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import QCoreApplication, QRectF

from nwfs_engine._model import MachineUse
from nwfs_gui.charting.rows import line_rows
from nwfs_gui.charting.use import share_text, shares
from nwfs_gui.printing.canvas import HAIRLINE, RIGHT, RULE, SOFT_INK, THIN, Canvas, Face, face
from nwfs_gui.printing.facts import Fact, Figure, headline_figures, plan_facts
from nwfs_gui.printing.frame import Frame, Page
from nwfs_gui.printing.key import Key
from nwfs_gui.printing.late_orders import LateOrders
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import one_line

translate = QCoreApplication.translate

# The page must be this many ems high and wide, so very large type is reduced.
_LEAST_HEIGHT, _LEAST_WIDTH = 38, 44
_ROW, _HEADING = 1.6, 3.2
# With fewer, the eye would read the job order across instead of down.
_LEAST_LINES = 8
# Of the page's height.
_MOST_FOR_LATE_ORDERS = 0.3


def summary_pages(frame: Frame, _options: PrintOptions) -> list[Page]:
    printout = frame.printout
    if not printout.schedule.rows:
        subtitle = ""
    elif printout.instance.clock:
        subtitle = printout.span(0, printout.schedule.makespan)
    else:
        subtitle = printout.clock_remark
    late, small = LateOrders(printout), _face_for(frame).scaled(0.9)
    fits = (
        not late.count
        or late.height(frame.body, small) <= _MOST_FOR_LATE_ORDERS * frame.body.height()
    )
    draw = partial(_draw, frame, late if fits and late.count else None)
    return [
        Page(frame, translate("Printing", "Summary"), subtitle, draw),
        *([] if fits else late.pages(frame)),
    ]


def _face_for(frame: Frame) -> Face:
    fitting = min(frame.body.height() / _LEAST_HEIGHT, frame.body.width() / _LEAST_WIDTH)
    return face(min(frame.face.size, fitting))


def _draw(frame: Frame, late: LateOrders | None, canvas: Canvas) -> None:
    sheet, printout = _Sheet(frame, canvas), frame.printout
    facts = plan_facts(printout)
    if printout.schedule.rows:
        sheet.draw_figures(headline_figures(printout))
    if late:
        sheet.draw_late_orders(late)
    elif printout.late_orders:
        text = translate("Printing", "{0} orders, listed with their reasons after this page.")
        facts.insert(0, (translate("Printing", "Late"), text.format(len(printout.late_orders))))
    sheet.draw_facts(facts)
    if printout.schedule.rows:
        sheet.draw_machine_use()
        sheet.draw_order()


class _Sheet:
    """Draws blocks one below the other."""

    def __init__(self, frame: Frame, canvas: Canvas) -> None:
        self._canvas, self._body, self._printout = canvas, frame.body, frame.printout
        self._face = _face_for(frame)
        self._strong = self._face.scaled(1, bold=True)
        self._small = self._face.scaled(0.85)
        self._em = self._face.size
        self._y = self._body.top() + self._em / 2

    def draw_figures(self, figures: list[Figure]) -> None:
        canvas, em = self._canvas, self._em
        width = (self._body.width() - (len(figures) - 1) * 0.8 * em) / len(figures)
        for index, (name, value, remark) in enumerate(figures):
            left = self._body.left() + index * (width + 0.8 * em)
            canvas.box(QRectF(left, self._y, width, 5.8 * em))
            for down, text, own in (
                (1.1, name, self._small),
                (2.9, value, self._strong.scaled(1.8)),
                (4.7, remark, self._small),
            ):
                canvas.fitted_text(
                    left + 0.7 * em, self._y + down * em, text, own, width - 1.4 * em
                )
        self._y += 6.8 * em

    def draw_late_orders(self, late: LateOrders) -> None:
        area, small = QRectF(self._body), self._face.scaled(0.9)
        area.setTop(self._y)
        late.draw(self._canvas, area, small)
        self._y += late.height(area, small) + self._em

    def draw_facts(self, facts: list[Fact]) -> None:
        indent = max(self._strong.width(name) for name, _ in facts) + 1.5 * self._em
        most_lines = 4 if self._body.height() > 55 * self._em else 2
        for name, value in facts:
            self._canvas.text(
                self._body.left(), self._y + self._face.leading / 2, name, self._strong
            )
            items = [value] if isinstance(value, str) else value
            self._draw_items(items, indent, most_lines)
            self._y += 0.4 * self._em

    def draw_machine_use(self) -> None:
        canvas, body, em, printout = self._canvas, self._body, self._em, self._printout
        schedule = printout.schedule
        uses, bottleneck = schedule.machine_use, schedule.bottleneck
        shown = [row.machine for row in line_rows(schedule.instance) if not row.is_band]
        room = int((body.bottom() - self._y - _HEADING * em) // (_ROW * em)) - 1
        if not shown or room < min(len(shown), 2):
            return
        self._draw_heading(translate("Printing", "Machine use"))
        if len(shown) > room:
            busiest = sorted(shown, key=lambda k: -uses[k].share)[: room - 1]
            shown = [machine for machine in shown if machine in busiest]
        headings = [
            translate("Printing", "Machine"),
            translate("Printing", "Busy"),
            translate("Printing", "Changeover"),
            translate("Printing", "Idle"),
        ]
        closes = any(use.closed for use in uses)
        headings += [translate("Printing", "Closed")] * closes
        column = max(6 * em, 0.12 * body.width()) if closes else max(7 * em, 0.13 * body.width())
        bar_left = body.right() - 1.7 * column
        anchors = [bar_left - 1.5 * em - k * column for k in reversed(range(len(headings) - 1))]

        def draw_row(name: str, times: Sequence[str], own: Face) -> float:
            y = self._y + _ROW * em / 2
            canvas.text(body.left(), y, own.elide(name, anchors[0] - column - body.left()), own)
            for x, text in zip(anchors, times, strict=True):
                canvas.fitted_text(x, y, text, own, column - em / 2, RIGHT)
            self._y += _ROW * em
            canvas.rule(body.left(), body.right(), self._y, HAIRLINE, RULE)
            return y

        heading_face = self._strong.scaled(0.9)
        y = draw_row(headings[0], headings[1:], heading_face)
        in_use = (
            translate("Printing", "Open time in use") if closes else translate("Printing", "In use")
        )
        canvas.text(bar_left, y, in_use, heading_face)
        canvas.rule(body.left(), body.right(), self._y, THIN)
        for machine in shown:
            use, name = uses[machine], printout.machines[machine]
            if machine == bottleneck:
                name = translate("Printing", "{0} (bottleneck)").format(name)
            times = [
                printout.duration(time) for time in (use.busy, use.changeover, use.idle, use.closed)
            ]
            y = draw_row(
                name, times[: len(anchors)], self._strong if machine == bottleneck else self._face
            )
            self._draw_share(bar_left, y, use)
        if len(shown) < len(uses):
            text = translate(
                "Printing", "The {0} busiest of {1} machines. See the dispatch lists for all."
            )
            y = self._y + _ROW * em / 2
            canvas.text(
                body.left(), y, text.format(len(shown), len(uses)), self._small, ink=SOFT_INK
            )
            self._y += _ROW * em

    def draw_order(self) -> None:
        """A run of one order's units is one entry. What finds no room is counted in the last."""
        if self._body.bottom() - self._y <= 6 * self._em:
            return
        self._draw_heading(translate("Printing", "Job order"))
        area, printout, entries = QRectF(self._body), self._printout, []
        area.setTop(self._y)
        rows = printout.schedule.rows
        for row, run in groupby(range(len(rows)), rows.__getitem__):
            first, *others = run
            if others:
                name = f"{one_line(printout.instance.jobs[row].name)} × {len(others) + 1}"
                entries.append((first, f"#{first + 1}–{others[-1] + 1}", name))
            else:
                entries.append((first, f"#{first + 1}", printout.labels[first]))
        _, numbers, names = zip(*entries, strict=True)
        key = Key(area.width(), self._face, names, max(numbers, key=self._face.width))
        if len(entries) > (room := key.capacity(area.height())):
            more = translate("Printing", "and {0} more").format(len(rows) - entries[room - 1][0])
            entries[room - 1 :] = [(0, "", more)]
        lines = min(int(area.height() // self._face.leading), _LEAST_LINES)
        key.draw(self._canvas, area, {number: name for _, number, name in entries}, lines)

    def _draw_share(self, left: float, y: float, use: MachineUse) -> None:
        canvas, em = self._canvas, self._em
        whole = QRectF(left, y - 0.4 * em, self._body.right() - 3 * em - left, 0.8 * em)
        busy, changing = (whole.width() * share for share in shares(use))
        canvas.box(whole)
        canvas.fill(QRectF(left, whole.top(), busy, whole.height()), SOFT_INK)
        if changing:
            canvas.hatched_box(QRectF(left + busy, whole.top(), changing, whole.height()))
        canvas.text(self._body.right(), y, share_text(use.share), self._face, RIGHT)

    def _draw_heading(self, text: str) -> None:
        large = self._strong.scaled(1.2)
        self._canvas.text(self._body.left(), self._y + 2 * self._em, text, large)
        self._y += _HEADING * self._em

    def _draw_items(self, items: list[str], indent: float, most_lines: int) -> None:
        """As many of `items` as fit whole, and how many more there are."""
        own, width = self._face, self._body.width() - indent
        more = translate("Printing", "and {0} more")

        def text_of(count: int) -> str:
            rest = f" … {more.format(len(items) - count)}" if count < len(items) else ""
            return ";  ".join(items[:count]) + rest

        def overflows(count: int) -> bool:
            return len(own.wrap(text_of(count), width, most_lines + 1)) > most_lines

        count = len(items)
        if overflows(count):
            count = max(bisect(range(1, count), False, key=overflows), 1)
        for line in own.wrap(text_of(count), width, most_lines):
            self._canvas.text(self._body.left() + indent, self._y + own.leading / 2, line, own)
            self._y += own.leading
