"""A sheet's keys and mouse."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QKeyCombination, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from nwfs_gui.sheet.commands import SheetCommands
from nwfs_gui.sheet.model import Area, Place, SheetModel
from nwfs_gui.sheet.navigation import MOVES, Navigator
from nwfs_gui.sheet.painter import ICON_WIDTH, PADDING
from nwfs_gui.sheet.view import SheetView

_Key, _Modifier, _Standard = Qt.Key, Qt.KeyboardModifier, QKeySequence.StandardKey
_CTRL, _SHIFT, _ALT = _Modifier.ControlModifier, _Modifier.ShiftModifier, _Modifier.AltModifier
_DRAG_SCROLL_MS = 40


class Sheet(SheetView):
    # A tick box was clicked, or Space was pressed on it.
    toggled = Signal(int, int)

    def __init__(self, model: SheetModel, frozen: bool = False, parent: QWidget | None = None):
        super().__init__(model, frozen, parent)
        self.commands = commands = SheetCommands(self)
        self._navigator = Navigator(self)
        self._drag_point: QPoint | None = None
        self._drag_scroll = QTimer(self, interval=_DRAG_SCROLL_MS)
        self._drag_scroll.timeout.connect(self._drag)
        self._conditions: dict[str, Callable[[], bool]] = {}
        self._shortcuts: dict[str, Callable[[], object]] = {
            "Del": commands.clear,
            "Ctrl+D": commands.fill_down,
            "Ctrl+R": commands.fill_right,
            "Ctrl+F": commands.find_text,
            "F3": lambda: commands.find_bar.find_next(),
            "Shift+F3": lambda: commands.find_bar.find_previous(),
            "F2": self.open_editor,
            "Backspace": lambda: self.open_editor(typed_over=True),
            "Shift+Space": lambda: self._widen(Qt.Orientation.Vertical),
            "Ctrl+Space": lambda: self._widen(Qt.Orientation.Horizontal),
        }
        for standard, command in (
            (_Standard.Copy, commands.copy),
            (_Standard.Cut, commands.cut),
            (_Standard.Paste, commands.paste),
            (_Standard.SelectAll, self.selectAll),
        ):
            for keys in QKeySequence.keyBindings(standard):
                self._shortcuts[keys.toString()] = command
        self.bind(QKeySequence("Alt+Down"), commands.offer_choices, self._has_menu)
        self.editor.left_by_key.connect(self._leave_editor)
        self.setTabKeyNavigation(True)
        self.setMouseTracking(True)

    def bind(
        self,
        keys: QKeySequence,
        command: Callable[[], object],
        when: Callable[[], bool] | None = None,
    ) -> None:
        """Give the sheet a key, always or only `when` so, even if the window has that shortcut."""
        self._shortcuts[keys.toString()] = command
        self._conditions[keys.toString()] = when or (lambda: True)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            own = self._shortcut(event) or _is_move(event) or _is_typing(event)
            if own and self.editor.place is None:
                event.accept()
                return True
        return super().event(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        # Tab is the sheet's own key; keyPressEvent hands the focus on from the last cell.
        return False

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        step = -1 if modifiers & _SHIFT or key == _Key.Key_Backtab else 1
        if key in (_Key.Key_Tab, _Key.Key_Backtab) and not modifiers & _CTRL:
            if not (self.areas() and self._navigator.tab(step)):
                self.window().focusNextPrevChild(step > 0)
        elif not self.areas():
            event.ignore()
        elif command := self._shortcut(event):
            command()
        elif _is_move(event):
            self._navigator.move(key, bool(modifiers & _CTRL), bool(modifiers & _SHIFT))
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._navigator.enter(step)
        elif key == _Key.Key_Space and self._has_tick_box(self.cursor_place):
            self.toggled.emit(*self.cursor_place)
        elif not _is_typing(event):
            event.ignore()
        elif self.editor.place or self.open_editor(typed_over=True):
            self.editor.keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        composing = event.commitString() or event.preeditString()
        if composing and (self.editor.place or self.open_editor(typed_over=True)):
            QApplication.sendEvent(self.editor, event)

    def _shortcut(self, event: QKeyEvent) -> Callable[[], object] | None:
        modifiers = event.modifiers() & ~_Modifier.KeypadModifier
        keys = QKeySequence(QKeyCombination(modifiers, _Key(event.key()))).toString()
        applies = keys not in self._conditions or self._conditions[keys]()
        return self._shortcuts.get(keys) if applies else None

    def _leave_editor(self, event: QKeyEvent) -> None:
        enter = event.key() in (_Key.Key_Return, _Key.Key_Enter)
        everywhere = enter and bool(event.modifiers() & _CTRL)
        self.commit_editor(everywhere)
        if not everywhere:
            self.keyPressEvent(event)

    def _widen(self, orientation: Qt.Orientation) -> None:
        """Select the whole rows or columns of the selection."""
        last_row, last_column = self.sheet_model.filled()
        rows, columns = range(max(last_row, self.cursor_place[0]) + 1), range(last_column + 1)
        across = orientation == Qt.Orientation.Horizontal
        wide = [Area(rows, a.columns) if across else Area(a.rows, columns) for a in self.areas()]
        self.select_areas(wide, self.cursor_place)

    def _has_menu(self) -> bool:
        return bool(self.areas()) and self.sheet_model.cell(*self.cursor_place).has_menu

    def _has_tick_box(self, place: Place) -> bool:
        return self.sheet_model.cell(*place).checked is not None

    def _on_fill_handle(self, point: QPoint) -> bool:
        handle = self.fill_handle()
        return handle is not None and self.hasFocus() and handle.contains(point)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.commit_editor()
        point, areas = event.position().toPoint(), self.areas()
        if not areas:
            return
        place, modifiers = self.place_near(point), event.modifiers()
        cell = Area.between(place, place)
        if event.button() != Qt.MouseButton.LeftButton:
            if not any(area.holds(*place) for area in areas):
                self.go_to(*place)
            return
        self._drag_point = point
        if self._on_fill_handle(point):
            self.fill_target = areas[0]
        elif modifiers & _SHIFT:
            self._drag()
        else:
            self.select_areas([*areas, cell] if modifiers & _CTRL else [cell], place)
            on_box = (point - self.cell_rect(*place).center()).manhattanLength() <= 12
            if on_box and not modifiers and self._has_tick_box(place):
                self.toggled.emit(*place)
            on_arrow = 0 <= self.cell_rect(*place).right() - point.x() <= ICON_WIDTH + PADDING
            if on_arrow and not modifiers and self.sheet_model.cell(*place).has_menu:
                self._drag_point = None
                self.commands.offer_choices()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._drag_point is None or not event.buttons():
            filling = self._on_fill_handle(point)
            shape = Qt.CursorShape.CrossCursor if filling else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            return
        self._drag_point = point
        self._drag()
        if self.viewport().rect().contains(point):
            self._drag_scroll.stop()
        else:
            self._drag_scroll.start()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        target, self.fill_target, self._drag_point = self.fill_target, None, None
        self._drag_scroll.stop()
        if target:
            self._fill(target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if event.button() != Qt.MouseButton.LeftButton or not self.areas():
            return
        if self._on_fill_handle(point):
            source = self.areas()[0]
            bottom = max(self.sheet_model.filled()[0], source.rows[-1])
            self._fill(Area.between(source.first, (bottom, source.columns[-1])))
        elif not self._has_tick_box(place := self.place_near(point)):
            self.go_to(*place)
            self.open_editor()

    def _fill(self, target: Area) -> None:
        self.commands.fill(self.areas()[0], target)
        self.select_areas([target], self.cursor_place)
        self.repaint_all()

    def _drag(self) -> None:
        if self._drag_point is None:
            return
        place, cursor = self.place_near(self._drag_point), self.cursor_place
        if self.fill_target:
            self.fill_target = _stretched(self.areas()[0], place)
            self.repaint_all()
        else:
            self.select_areas([*self.areas()[:-1], Area.between(cursor, place)], cursor)
        if not self.viewport().rect().contains(self._drag_point):
            self.reveal(*place)


def _stretched(area: Area, place: Place) -> Area:
    """`area` drawn out towards `place`, along whichever direction that is further."""
    rows, columns = (
        range(min(span[0], at), max(span[-1], at) + 1) for span, at in zip(area, place, strict=True)
    )
    downwards = len(rows) - len(area.rows) >= len(columns) - len(area.columns)
    return Area(rows, area.columns) if downwards else Area(area.rows, columns)


def _is_move(event: QKeyEvent) -> bool:
    paging = event.key() in (_Key.Key_PageUp, _Key.Key_PageDown)
    return event.key() in MOVES and not event.modifiers() & (_ALT | _CTRL if paging else _ALT)


def _is_typing(event: QKeyEvent) -> bool:
    # Windows reports AltGr, which types letters such as ą, as Ctrl and Alt together.
    plain = bool(event.modifiers() & _CTRL) == bool(event.modifiers() & _ALT)
    return plain and event.text() != "" and event.text().isprintable()
