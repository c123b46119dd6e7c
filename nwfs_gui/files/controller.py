"""The File menu's actions, and the life of the open document."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from nwfs_engine import InputError, Instance, Plan, read
from nwfs_engine._files import stamp
from nwfs_engine._resources import examples
from nwfs_gui.document import Document
from nwfs_gui.files.drops import FileDrops
from nwfs_gui.files.next_plan import ask_next_plan, go_on
from nwfs_gui.files.origin import Origin, OriginWatcher
from nwfs_gui.files.questions import Answer, Questions
from nwfs_gui.files.recent import RecentMenu, last_folder
from nwfs_gui.files.recovery import Recovery
from nwfs_gui.files.saving import Saving
from nwfs_gui.files.snapshot import Snapshot
from nwfs_gui.importing import open_file, open_orders
from nwfs_gui.widgets.buttons import new_action

_READABLE = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt"
_BLANK_MACHINES = 3


class FileController(QObject):
    # What the reader guessed or noticed, as a tuple of sentences, for each plan that is opened.
    notes = Signal(object)
    saved = Signal()
    next_plan_started = Signal()
    # What was loaded, and whether it replaces the present orders.
    orders_read = Signal(object, bool)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._origin: Origin | None = None
        self._is_busy = self._is_recovered = False
        self._questions = Questions(window)
        self._saving = Saving(document, window, self._questions)
        self._recovery = Recovery(document, lambda: self._origin, self)
        self._watcher = OriginWatcher(window, self)

        self.new_action = self._action(self.tr("&New"), self._new, "new", "Ctrl+N")
        self.open_action = self._action(self.tr("&Open…"), self._choose_file, "open", "Ctrl+O")
        self.save_action = self._action(self.tr("&Save"), self._save, "save", "Ctrl+S")
        self.save_as_action = self._action(self.tr("Save &As…"), self._save_as, "", "Ctrl+Shift+S")
        self.next_plan_action = self._action(
            self.tr("Start a Ne&w Plan from…"), self._start_next_plan, "", "Ctrl+Shift+N"
        )
        self.replace_orders_action = self._action(
            self.tr("Replace Orders fro&m…"), partial(self._read_orders, replacing=True)
        )
        self.add_orders_action = self._action(
            self.tr("Add Orders &from…"), partial(self._read_orders, replacing=False)
        )
        self.import_again_action = self._action("", self._read_again)
        self.export_csv_action = self._action(
            self.tr("Export Schedule as &CSV…"), lambda: self._saving.export_csv(self._origin)
        )
        self.template_action = self._action(
            self.tr("Save Blank &Template…"), lambda: self._saving.save_template(self._blank())
        )
        self.recent_menu = RecentMenu(window)
        self.examples_menu = QMenu(self.tr("&Examples"), window)
        for title in examples():
            self.examples_menu.addAction(self._action(title, partial(self._open_example, title)))

        self.recent_menu.chosen.connect(self.open)
        FileDrops(window, self).dropped.connect(self.open)
        self._saving.saved.connect(self._on_saved)
        self._watcher.changed.connect(self._on_changed_on_disk)
        document.shown_changed.connect(self._enable)
        self._set_origin(None)
        self._enable()

    def open(self, path: str | Path) -> bool:
        """Ask about unsaved changes, then open the file. False if it was not opened."""
        return self._alone(partial(self._open, Path(path).absolute()))

    def open_start_document(self, path: str | Path | None = None) -> None:
        """Work that a crash left behind if the user wants it, else `path`, else an example."""
        recover = partial(self._recovery.offer, self._questions, self._show_recovered)
        if not (self._alone(recover) or (path and self.open(path))):
            self._show_example(next(iter(examples())))

    def start_next_plan(self, time: float) -> None:
        self._alone(partial(self._start_next_plan, time))

    def confirm_close(self) -> bool:
        """Ask about unsaved changes. True means that the window may close."""
        if may_close := self._alone(self._may_leave):
            self._recovery.autosave.discard()
        return may_close

    def _action(
        self, text: str, command: Callable[[], object], icon_name: str = "", keys: str = ""
    ) -> QAction:
        action = new_action(self, text, icon_name, keys)
        action.triggered.connect(lambda: self._alone(command))
        return action

    def _alone(self, command: Callable[[], object]) -> bool:
        """Events go on while a file is read or written, so a second command could cut in."""
        if self._is_busy:
            return False
        self._is_busy = True
        try:
            self._document.commit_typing()
            return bool(command())
        finally:
            self._is_busy = False

    def _save(self) -> bool:
        return self._saving.save(self._origin)

    def _save_as(self) -> bool:
        return self._saving.save(self._origin, choose_name=True)

    def _may_leave(self) -> bool:
        if self._document.undo_stack.isClean():
            return True
        answer = self._questions.save_changes(self._document.name or self.tr("Untitled"))
        return self._save() if answer is Answer.GO_AHEAD else answer is Answer.DISCARD

    def _blank(self) -> Plan:
        machines = [self.tr("Machine {}").format(k + 1) for k in range(_BLANK_MACHINES)]
        return Plan(Instance(machines, [], unit="minutes", due_dates="meet"))

    def _new(self) -> None:
        if self._may_leave():
            self._show(self._blank(), self.tr("Untitled"))

    def _start_next_plan(self, time: float | None = None) -> None:
        document = self._document
        if document.bad_cells:
            document.message.emit(self.tr("Correct the marked cells first."))
            return
        plan = ask_next_plan(self._window, document.plan, time)
        if plan is None or not self._may_leave():
            return
        go_on(document, plan, lambda: self._origin, self._set_origin)
        self.notes.emit(())
        self.next_plan_started.emit()

    def _open_example(self, title: str) -> None:
        if self._may_leave():
            self._show_example(title)

    def _show_example(self, title: str) -> None:
        try:
            self._show(read(examples()[title]).plan, title)
        except InputError as error:
            self._document.message.emit(str(error))

    def _ask_for_file(self, title: str) -> Path | None:
        kinds = self.tr("Spreadsheets and text tables ({});;All files (*)").format(_READABLE)
        name = QFileDialog.getOpenFileName(self._window, title, str(last_folder()), kinds)[0]
        return Path(name) if name else None

    def _choose_file(self) -> None:
        if path := self._ask_for_file(self.tr("Open")):
            self._open(path)

    def _read_orders(self, replacing: bool) -> None:
        path = self._ask_for_file(self.tr("Replace Orders") if replacing else self.tr("Add Orders"))
        if path and (loaded := open_orders(self._window, path, self._document.plan.instance)):
            self.orders_read.emit(loaded, replacing)

    def _open(self, path: Path) -> bool:
        return self._may_leave() and self._read(path)

    def _read_again(self) -> None:
        assert self._origin is not None
        origin = self._origin
        if not self._document.undo_stack.isClean():
            answer = self._questions.discard_changes(origin.path.name)
            if answer is Answer.CANCEL or (answer is Answer.SAVE_AS and not self._save_as()):
                return
        self._read(origin.path, force_dialog=not origin.is_ours)

    def _read(self, path: Path, force_dialog: bool = False) -> bool:
        # Stamped first, so that a change during the reading counts as a change.
        before = stamp(path)
        loaded = open_file(self._window, path, force_dialog)
        if loaded is None:
            if before is None:
                self.recent_menu.remove(path)
            return False
        # An .xls or .ods copy of our workbook reads as ours, but only .xlsx can be written.
        is_ours = loaded.is_ours and path.suffix.lower() == ".xlsx"
        plan = loaded.plan
        if not loaded.is_ours:
            plan = plan.with_instance(replace(plan.instance, due_dates="meet"))
        self._show(plan, path.stem, Origin(path, is_ours, before), loaded.notes)
        self.recent_menu.add(path)
        return True

    def _show(
        self, plan: Plan, name: str, origin: Origin | None = None, notes: tuple[str, ...] = ()
    ) -> None:
        self._document.reset(plan, name, origin.save_path if origin else None)
        self._recovery.autosave.discard()
        self._set_origin(origin)
        self._is_recovered = False
        self.notes.emit(tuple(notes))

    def _set_origin(self, origin: Origin | None) -> None:
        self._origin = origin
        origin = None if origin and origin.is_left_behind else origin
        self._watcher.watch(origin)
        is_ours = origin is not None and origin.is_ours
        again = self.tr("Re&load from Disk") if is_ours else self.tr("&Import Again…")
        self.import_again_action.setText(again)
        self.import_again_action.setEnabled(origin is not None)

    def _show_recovered(self, snapshot: Snapshot) -> None:
        note = self.tr("Your unsaved changes were recovered. Save to keep them.")
        self._show(snapshot.plan, snapshot.name, snapshot.origin, (note,))
        self._is_recovered = True

    def _on_saved(self, origin: Origin) -> None:
        self._set_origin(origin)
        self._document.set_path(origin.path, origin.path.stem)
        self.recent_menu.add(origin.path)
        self._recovery.follow(self._document.undo_stack.isClean())
        if self._is_recovered:
            self._is_recovered = False
            self.notes.emit(())
        self.saved.emit()

    def _enable(self) -> None:
        document = self._document
        has_jobs = any(job.quantity and not job.on_hold for job in document.plan.instance.jobs)
        self.export_csv_action.setEnabled(has_jobs)
        self.next_plan_action.setEnabled(has_jobs and not document.live)

    def _on_changed_on_disk(self) -> None:
        # While busy, the change is our own saving, or is being asked about.
        if self._origin and not self._is_busy:
            text = self.tr("“{}” was changed by another program. File › {} reads it afresh.")
            command = self.import_again_action.iconText().rstrip("…")
            self._document.message.emit(text.format(self._origin.path.name, command))
