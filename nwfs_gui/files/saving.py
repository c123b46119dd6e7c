"""Save, Save As, the CSV export and the blank template."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QWidget

from nwfs_engine import Plan, save
from nwfs_engine._files import export_csv, reason_to_keep, stamp
from nwfs_gui.document import Document
from nwfs_gui.files.origin import Origin
from nwfs_gui.files.questions import Answer, Questions
from nwfs_gui.files.recent import last_folder, recent_files
from nwfs_gui.files.writing import Export, FileWriter, file_name, unused_name


class Saving(QObject):
    """Each method takes the `origin` of the open plan, which must come to no harm."""

    saved = Signal(object)

    def __init__(self, document: Document, window: QWidget, questions: Questions) -> None:
        super().__init__(window)
        self._document, self._questions = document, questions
        self._writer = FileWriter(window, questions)
        self._last_written: Origin | None = None

    def save(self, origin: Origin | None, choose_name: bool = False) -> bool:
        """Emits `saved` with the new origin. False if the user gave up."""
        document = self._document
        bad_cells = len(document.bad_cells)
        if bad_cells and self._questions.save_bad_cells(bad_cells) is Answer.CANCEL:
            return False
        written: list[Plan] = []

        def write(path: Path) -> None:
            # Taken only now: a search may have ended while a dialog was open.
            written.append(document.plan)
            save(written[-1], path, based_on=origin.path if origin and origin.is_ours else None)

        export = Export(
            self.tr("Save As"),
            self._workbooks(),
            document.path or self._suggestion(origin, ".xlsx"),
            write,
            self._reason_to_keep_workbook,
            lambda path: origin is not None and origin.is_at(path) and origin.has_changed(),
        )
        path = self._writer.write(export, None if choose_name else document.path)
        if path is None:
            return False
        if document.plan is written[-1] and not document.bad_cells:
            document.undo_stack.setClean()
        else:
            document.undo_stack.resetClean()
        self._last_written = Origin(path, True, stamp(path))
        self.saved.emit(self._last_written)
        return True

    def export_csv(self, origin: Origin | None) -> None:
        opened = [Origin(path, False, None) for path in recent_files()] + [origin] * bool(origin)
        refusal = self.tr("“{}” was imported, so it is never saved over.")
        decimal_comma = QLocale().decimalPoint() == ","
        export = Export(
            self.tr("Export Schedule as CSV"),
            self.tr("CSV files (*.csv)"),
            self._suggestion(origin, ".csv"),
            partial(export_csv, self._document.shown, decimal_comma=decimal_comma),
            lambda path: (
                refusal.format(path.name) if any(o and o.is_at(path) for o in opened) else None
            ),
        )
        if path := self._writer.write(export):
            self._document.message.emit(self.tr("Exported the schedule to “{}”.").format(path.name))

    def save_template(self, blank: Plan) -> None:
        export = Export(
            self.tr("Save Blank Template"),
            self._workbooks(),
            unused_name(last_folder() / file_name(self.tr("Jobs template"), ".xlsx")),
            partial(save, blank),
            reason_to_keep,
        )
        if path := self._writer.write(export):
            done = self.tr("Saved “{}”. Fill in its Jobs sheet in Excel, then open it here.")
            self._document.message.emit(done.format(path.name))

    def _workbooks(self) -> str:
        return self.tr("Excel workbooks (*.xlsx)")

    def _suggestion(self, origin: Origin | None, suffix: str) -> Path:
        name = self._document.name or self.tr("Untitled")
        if suffix == ".csv" or (origin and not (origin.is_ours or origin.is_left_behind)):
            name = self.tr("{} schedule").format(name)
        folder = origin.path.parent if origin else last_folder()
        return unused_name(folder / file_name(name, suffix))

    def _reason_to_keep_workbook(self, path: Path) -> str | None:
        ours = self._last_written
        # Reading back a large workbook is slow, and needless while it is as we left it.
        return (
            None if ours and ours.is_at(path) and not ours.has_changed() else reason_to_keep(path)
        )
