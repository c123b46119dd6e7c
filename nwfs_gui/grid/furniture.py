"""What stands around the grid: its toolbar, its scroll bar and its tab."""

from PySide6.QtCore import QCoreApplication, QSize, Qt
from PySide6.QtWidgets import QScrollBar, QSizePolicy, QTabWidget, QToolBar, QToolButton, QWidget

from nwfs_gui.grid.actions import GridActions
from nwfs_gui.sheet.widget import Sheet


def jobs_toolbar(actions: GridActions) -> QToolBar:
    bar = QToolBar(QCoreApplication.translate("Grid", "Jobs"))
    bar.setIconSize(QSize(16, 16))
    bar.addActions([actions.add_job, *actions.job_tools, actions.hold])
    bar.addSeparator()
    bar.addAction(actions.add_machine)
    for action, text in (
        (actions.add_job, QCoreApplication.translate("Grid", "Job")),
        (actions.add_machine, QCoreApplication.translate("Grid", "Machine")),
    ):
        action.setIconText(text)
        button = bar.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setAccessibleName(action.toolTip())
    spacer = QWidget()
    spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(spacer)
    return bar


def scroll_bar_for(sheet: Sheet) -> QScrollBar:
    """Stands in for the sheet's own, which would come between the rows and their totals."""
    sheet.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    hidden, bar = sheet.horizontalScrollBar(), QScrollBar(Qt.Orientation.Horizontal)
    bar.setAccessibleName(QCoreApplication.translate("Grid", "Scroll sideways"))
    bar.setSingleStep(24)

    def follow(least: int, most: int) -> None:
        bar.setRange(least, most)
        bar.setPageStep(sheet.viewport().width() * 2 // 3)
        bar.setVisible(most > least)

    hidden.rangeChanged.connect(follow)
    hidden.valueChanged.connect(bar.setValue)
    bar.valueChanged.connect(hidden.setValue)
    bar.setRange(hidden.minimum(), hidden.maximum())
    return bar


def bring_forward(page: QWidget) -> None:
    ancestor = page.parentWidget()
    while ancestor:
        if isinstance(ancestor, QTabWidget) and ancestor.indexOf(page) >= 0:
            ancestor.setCurrentWidget(page)
        ancestor = ancestor.parentWidget()
