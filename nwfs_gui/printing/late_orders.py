"""The late orders, each with its reason: on the summary if they are few, or else after it."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QRectF

from nwfs_gui.printing.canvas import RIGHT, Canvas, Face
from nwfs_gui.printing.frame import Frame, Page
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.table import Column, Group, Table

translate = QCoreApplication.translate


class LateOrders:
    """As a table."""

    def __init__(self, printout: Printout) -> None:
        self.count, self._cells = len(printout.late_orders), printout.late_orders

    def height(self, area: QRectF, face: Face) -> float:
        table = self._table(area, face)
        return table.header_height + sum(map(table.row_height, self._cells))

    def draw(self, canvas: Canvas, area: QRectF, face: Face) -> None:
        table = self._table(area, face)
        heights = list(map(table.row_height, self._cells))
        table.draw([Group("", range(self.count))], heights, self._cells.__getitem__, canvas)

    def pages(self, frame: Frame) -> list[Page]:
        table = self._table(frame.body, frame.face.scaled(0.9))
        heights = list(map(table.row_height, self._cells))
        return [
            Page(
                frame,
                translate("Printing", "Late orders"),
                translate("Printing", "The furthest behind first"),
                partial(table.draw, sheet, heights, self._cells.__getitem__),
            )
            for sheet in table.split([Group("", range(self.count))], heights)
        ]

    def _table(self, area: QRectF, face: Face) -> Table:
        names, dues, times, reasons = zip(*self._cells, strict=True)
        columns = [
            Column(translate("Printing", "Order"), names, wraps_to=8, bold=True),
            Column(translate("Printing", "Due"), dues, RIGHT),
            Column(translate("Printing", "Late by"), times, RIGHT),
            Column(translate("Printing", "Why"), reasons, wraps_to=18),
        ]
        return Table(columns, area, face, has_boxes=False)
