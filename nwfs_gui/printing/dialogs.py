"""Print Preview and Page Setup."""

from bisect import bisect
from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from nwfs_gui.look.icons import icon
from nwfs_gui.printing.form import OptionsForm
from nwfs_gui.printing.page_view import PageView
from nwfs_gui.printing.renderer import Renderer

_Button, _Role = QDialogButtonBox.StandardButton, QDialogButtonBox.ButtonRole


class PageSetupDialog(QDialog):
    def __init__(self, renderer: Renderer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Page Setup"))
        self.form = OptionsForm(renderer)
        self.form.setMinimumWidth(320)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.addWidget(self.form)
        layout.addWidget(buttons)


class PreviewDialog(QDialog):
    """The options beside the pages, which follow every change."""

    def __init__(self, renderer: Renderer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Print Preview"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.form, self.view = OptionsForm(renderer), PageView(renderer)
        buttons = QDialogButtonBox(_Button.Close)
        self.print_button = buttons.addButton(self.tr("&Print…"), _Role.ActionRole)
        self.export_button = buttons.addButton(self.tr("&Export PDF…"), _Role.ActionRole)
        self.print_button.setIcon(icon("print"))
        self.export_button.setIcon(icon("export"))
        buttons.rejected.connect(self.reject)
        side = QScrollArea(widgetResizable=True)
        side.setWidget(self.form)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setFixedWidth(self.form.sizeHint().width() + 40)
        foot = self._navigation()
        foot.addWidget(buttons, 1)
        layout = QGridLayout(self)
        layout.addWidget(side, 0, 0)
        layout.addWidget(self.view, 0, 1)
        layout.addLayout(foot, 1, 0, 1, 2)
        self.form.changed.connect(self._show_pages)
        self.view.page_changed.connect(self._show_position)
        self._show_pages()
        self.view.setFocus()
        self.resize(QSize(1300, 950).boundedTo(self.screen().availableSize() * 0.92))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter in a field confirms a typed number; it must not print as well.
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Print):
            self.print_button.click()
        elif not (is_enter and isinstance(self.focusWidget(), QAbstractSpinBox)):
            super().keyPressEvent(event)

    def _navigation(self) -> QHBoxLayout:
        view = self.view
        self._jump = QComboBox()
        self._jump.setAccessibleName(self.tr("Go to section"))
        self._jump.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._jump.setMinimumContentsLength(20)
        self._jump.activated.connect(lambda: view.go_to(self._jump.currentData()))
        self._number = QSpinBox(minimum=1)
        self._number.setAccessibleName(self.tr("Page"))
        self._number.setKeyboardTracking(False)
        self._number.valueChanged.connect(lambda number: view.go_to(number - 1))
        self._count = QLabel()
        keys = QKeySequence.StandardKey
        row = QHBoxLayout()
        for widget in (
            self._jump,
            _tool("up", self.tr("Previous page"), lambda: view.go_to(view.page - 1)),
            _tool("down", self.tr("Next page"), lambda: view.go_to(view.page + 1)),
            self._number,
            self._count,
            _tool("zoom-out", self.tr("Zoom out"), lambda: view.zoom(-1), keys.ZoomOut),
            _tool("zoom-in", self.tr("Zoom in"), lambda: view.zoom(1), keys.ZoomIn),
            _tool("fit", self.tr("Whole page"), view.fit, "Ctrl+0"),
        ):
            row.addWidget(widget)
        row.insertSpacing(row.indexOf(self._count) + 1, 16)
        return row

    def _show_pages(self) -> None:
        pages = self.form.renderer.pages
        self._jump.clear()
        for index, page in enumerate(pages):
            if index == 0 or page.title != pages[index - 1].title:
                self._jump.addItem(page.title, index)
        with QSignalBlocker(self._number):
            self._number.setMaximum(len(pages))
        self._count.setText(self.tr("of {0}").format(len(pages)))
        self.view.show_pages(self.form.renderer)

    def _show_position(self, page: int) -> None:
        with QSignalBlocker(self._number):
            self._number.setValue(page + 1)
        firsts = [self._jump.itemData(item) for item in range(self._jump.count())]
        self._jump.setCurrentIndex(bisect(firsts, page) - 1)


def _tool(
    icon_name: str,
    text: str,
    command: Callable[[], None],
    shortcut: QKeySequence.StandardKey | str = "",
) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setToolTip(text)
    button.setAccessibleName(text)
    button.setIcon(icon(icon_name))
    button.setShortcut(QKeySequence(shortcut))
    button.clicked.connect(command)
    return button
