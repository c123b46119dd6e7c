"""The grid's commands, as they appear in menus and on its toolbar."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from nwfs_engine import Instance
from nwfs_gui.grid.structure import Structure
from nwfs_gui.sheet.tables import TableKeys, table_around
from nwfs_gui.sheet.widget import Sheet
from nwfs_gui.widgets.buttons import add_keys_to_tip, new_action

Entries = Sequence[QAction | None]


def fill_menu(menu: QMenu, entries: Entries) -> QMenu:
    for entry in entries:
        menu.addSeparator() if entry is None else menu.addAction(entry)
    return menu


class GridActions(QObject):
    """Keys work only in the grid, so that the chart can use the same ones.

    Paste and Find work anywhere.
    """

    # A command is about to run, so the grid should come into view.
    grid_needed = Signal()

    def __init__(self, sheet: Sheet, structure: Structure, panel: QWidget) -> None:
        super().__init__(panel)
        self._sheet, self._structure = sheet, structure
        self.clipboard = [
            self._shared(self.tr("Cu&t"), "cut", "Ctrl+X", "cut"),
            self._shared(self.tr("&Copy"), "copy", "Ctrl+C", "copy"),
            self._shared(self.tr("&Paste"), "paste", "Ctrl+V", "paste"),
        ]
        self.find_text = self._shared(self.tr("&Find…"), "find_text", "Ctrl+F")
        for action in self.clipboard[-1], self.find_text:
            action.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self.cells = [
            self._shared(self.tr("Copy Table with &Headers"), "copy_table"),
            self._shared(self.tr("C&lear"), "clear", "Del"),
            self._shared(self.tr("Fill &Down"), "fill_down", "Ctrl+D"),
            self._shared(self.tr("Fill R&ight"), "fill_right", "Ctrl+R"),
        ]
        self._make_job_actions(structure)
        self._make_machine_actions(structure)
        self.sorting = [
            self._own(self.tr("Sort Jobs A&scending"), lambda: structure.sort_jobs(False)),
            self._own(self.tr("Sort Jobs D&escending"), lambda: structure.sort_jobs(True)),
        ]
        jobs = [self.add_job, self.insert_jobs, *self.on_jobs, None, *self.sorting]
        machines = [self.add_machine, self.insert_machines, *self.on_machines]
        self.jobs_menu = fill_menu(QMenu(self.tr("&Jobs"), panel), jobs)
        self.machines_menu = fill_menu(QMenu(self.tr("&Machines"), panel), machines)
        self._machine_texts = {a: a.text() for a in (*machines, self.machines_menu.menuAction())}
        # Without whole rows or columns selected, these keys zoom the chart.
        for keys in ("Ctrl++", "Ctrl+Shift++", "Ctrl+Shift+="):
            sheet.bind(QKeySequence(keys), structure.insert, structure.whole_selected)
        sheet.bind(QKeySequence("Ctrl+-"), structure.delete, structure.whole_selected)
        sheet.selectionModel().selectionChanged.connect(self._enable)
        sheet.sheet_model.dataChanged.connect(self._enable)
        self._enable()

    @property
    def edit_menu(self) -> list[QAction | None]:
        submenus = self.jobs_menu.menuAction(), self.machines_menu.menuAction()
        return [*self.clipboard, *self.cells, self.find_text, None, *submenus]

    def _make_job_actions(self, structure: Structure) -> None:
        own, sheet = self._own, self._sheet
        self.add_job = own(self.tr("&Add Job"), structure.add_job, "", "add")
        self.insert_jobs = own(self.tr("&Insert Jobs Above"), structure.insert_jobs, "Ins")
        self.job_tools = [
            own(self.tr("Du&plicate Jobs"), structure.duplicate_jobs, "Ctrl+Shift+D", "duplicate"),
            own(self.tr("&Delete Jobs"), structure.delete_jobs, "Ctrl+Del", "delete"),
            own(self.tr("Move Rows &Up"), lambda: structure.step_jobs(-1), "Alt+Up", "up"),
            own(self.tr("Move Rows Do&wn"), lambda: structure.step_jobs(1), "Alt+Down", "down"),
        ]
        self.hold = own(
            self.tr("Put on H&old or Release"),
            lambda: structure.toggle_hold(sheet.cursor_place[0]),
            "",
            "hold",
        )
        self.follow_products = own(self.tr("Use the Product's &Times"), structure.follow_products)
        self.on_jobs = [
            *self.job_tools,
            self.hold,
            self.follow_products,
            own(self.tr("&Rename Job"), structure.rename_job),
            own(self.tr("Re&name Product…"), structure.rename_product),
        ]

    def _make_machine_actions(self, structure: Structure) -> None:
        own = self._own
        self.add_machine = own(self.tr("&Add Machine"), structure.add_machine, "", "add-column")
        self.insert_machines = own(self.tr("&Insert Machines Before"), structure.insert_machines)
        self.on_machines = [
            own(self.tr("Du&plicate Machines"), structure.duplicate_machines, "", "duplicate"),
            own(self.tr("&Delete Machines"), structure.delete_machines, "", "delete"),
            own(
                self.tr("Move Machines &Left"),
                lambda: structure.step_machines(-1),
                "Alt+Shift+Left",
            ),
            own(
                self.tr("Move Machines &Right"),
                lambda: structure.step_machines(1),
                "Alt+Shift+Right",
            ),
            own(self.tr("Re&name Machine…"), structure.rename_machine),
        ]

    def show_for(self, instance: Instance) -> None:
        """A column is a machine, until some stage has several or none."""
        self.follow_products.setVisible(bool(instance.catalogue))
        self.add_machine.setIconText(self.tr("Stage") if instance.pools else self.tr("Machine"))
        for action, text in self._machine_texts.items():
            staged = text.replace(self.tr("Machine"), self.tr("Stage"))
            action.setText(staged if instance.pools else text)
        self.add_machine.setToolTip(self.add_machine.text().replace("&", ""))

    def _enable(self) -> None:
        has_rows, has_machines = bool(self._structure.rows()), bool(self._structure.machines())
        for action in self.on_jobs:
            action.setEnabled(has_rows)
        for action in self.on_machines:
            action.setEnabled(has_machines)

    def _action(self, text: str, keys: str, icon_name: str) -> QAction:
        action = new_action(self, text, icon_name, keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        add_keys_to_tip(action)
        return action

    def _own(
        self, text: str, command: Callable[[], object], keys: str = "", icon_name: str = ""
    ) -> QAction:
        def run() -> None:
            self._use_grid()
            command()

        action = self._action(text, keys, icon_name)
        action.triggered.connect(run)
        if keys:
            self._sheet.bind(action.shortcut(), action.trigger)
        return action

    def _shared(self, text: str, command: str, keys: str = "", icon_name: str = "") -> QAction:
        """A command for whichever table or text box has the focus, or else for the jobs."""

        def run() -> None:
            focus = self._sheet.window().focusWidget()
            table = table_around(focus)
            keys = table.findChild(TableKeys) if table else None
            if isinstance(focus, QLineEdit) and command in ("cut", "copy", "paste"):
                getattr(focus, command)()
            elif keys and hasattr(keys, command):
                getattr(keys, command)()
            else:
                getattr(self._sheet_for(table).commands, command)()

        action = self._action(text, keys, icon_name)
        action.triggered.connect(run)
        return action

    def _sheet_for(self, focus: QWidget | None) -> Sheet:
        if isinstance(focus, Sheet):
            return focus
        # Another tab takes the grid's place on screen, and so its commands.
        shown = [sheet for sheet in self._sheet.window().findChildren(Sheet) if sheet.isVisible()]
        if shown and self._sheet not in shown:
            return shown[0]
        self._use_grid()
        return self._sheet

    def _use_grid(self) -> None:
        self._sheet.commit_editor()
        self.grid_needed.emit()
        self._sheet.setFocus()
