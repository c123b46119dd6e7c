"""Where Excel's keys take the cursor."""

from PySide6.QtCore import Qt

from nwfs_gui.sheet.model import Area, Place
from nwfs_gui.sheet.view import SheetView

_Key = Qt.Key
_ARROWS: dict[int, Place] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
MOVES = (*_ARROWS, _Key.Key_Home, _Key.Key_End, _Key.Key_PageUp, _Key.Key_PageDown)


class Navigator:
    def __init__(self, view: SheetView) -> None:
        self._view, self._model = view, view.sheet_model
        # Where a run of Tabs has got to, and the column that it began in.
        self._tab_run: tuple[Place, int] | None = None

    def move(self, key: int, jump: bool, extend: bool) -> None:
        """`jump` is Ctrl. With `extend`, Shift, the cursor stays and the far corner moves."""
        view, cursor = self._view, self._view.cursor_place
        self._tab_run = None
        row, column = self._destination(self._far_corner() if extend else cursor, key, jump)
        target = (
            max(0, min(row, self._model.rowCount() - 1)),
            max(0, min(column, self._model.columnCount() - 1)),
        )
        if key in (_Key.Key_PageUp, _Key.Key_PageDown):
            bar = view.verticalScrollBar()
            bar.setValue(bar.value() + view.rows_per_page() * (-1 if key == _Key.Key_PageUp else 1))
        if key == _Key.Key_Home:
            view.horizontalScrollBar().setValue(0)
        if extend:
            view.select_areas([*view.areas()[:-1], Area.between(cursor, target)], cursor)
            view.reveal(*target)
        else:
            view.go_to(*target)

    def enter(self, step: int) -> None:
        """Down or up; after a run of Tabs, back to the column where it began."""
        if not self._cycle(step, across=False):
            row, column = self._view.cursor_place[0], self._run_start()
            self._view.go_to(max(row + step, 0), column)
        self._tab_run = None

    def tab(self, step: int) -> bool:
        """Along the row and on to the next; False at either end of the sheet."""
        if self._cycle(step, across=True):
            return True
        (row, column), start = self._view.cursor_place, self._run_start()
        columns = self._model.columnCount()
        place = divmod(row * columns + column + step, columns)
        if not self._model.hasIndex(*place):
            return False
        self._view.go_to(*place)
        if place[1] == 0:
            self._view.horizontalScrollBar().setValue(0)
        self._tab_run = (place, start) if place[0] == row else None
        return True

    def _run_start(self) -> int:
        cursor = self._view.cursor_place
        return self._tab_run[1] if self._tab_run and self._tab_run[0] == cursor else cursor[1]

    def _cycle(self, step: int, across: bool) -> bool:
        """Enter and Tab stay inside a selected block."""
        areas, cursor = self._view.areas(), self._view.cursor_place
        area = next((area for area in areas if area.holds(*cursor)), None)
        if area is None or area.size == 1:
            return False
        inner, outer = area[across], area[not across]
        offset = outer.index(cursor[not across]) * len(inner) + inner.index(cursor[across])
        line, along = divmod((offset + step) % area.size, len(inner))
        place = (outer[line], inner[along]) if across else (inner[along], outer[line])
        self._view.select_areas(areas, place)
        self._view.reveal(*place)
        return True

    def _far_corner(self) -> Place:
        area, (row, column) = self._view.areas()[-1], self._view.cursor_place
        return (
            area.rows[0] if row == area.rows[-1] else area.rows[-1],
            area.columns[0] if column == area.columns[-1] else area.columns[-1],
        )

    def _destination(self, origin: Place, key: int, jump: bool) -> Place:
        (row, column), (last_row, last_column) = origin, self._model.filled()
        if key in _ARROWS:
            down, right = _ARROWS[key]
            return self._edge(origin, down, right) if jump else (row + down, column + right)
        if key == _Key.Key_Home:
            return 0 if jump else row, 0
        if key == _Key.Key_End:
            return last_row if jump else row, last_column
        return row + self._view.rows_per_page() * (-1 if key == _Key.Key_PageUp else 1), column

    def _edge(self, origin: Place, down: int, right: int) -> Place:
        """The end of this run of filled cells, or else the next filled cell."""
        (row, column), (last_row, last_column) = origin, self._model.filled()
        text = self._model.text
        in_run = None
        while 0 <= row + down <= max(last_row, origin[0]) and 0 <= column + right <= last_column:
            ahead = bool(text(row + down, column + right))
            if in_run is None:
                in_run = ahead and bool(text(row, column))
            if in_run and not ahead:
                break
            row, column = row + down, column + right
            if ahead and not in_run:
                break
        return row, column
