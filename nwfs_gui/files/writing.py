"""Getting a file written: choosing its name, keeping what must be kept, and trying again."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from nwfs_engine import InputError
from nwfs_engine._files import failure_reason
from nwfs_gui.files.paths import exists
from nwfs_gui.files.questions import Answer, Questions
from nwfs_gui.files.waiting import run_while_waiting


@dataclass(frozen=True)
class Export:
    """`write` and `reason_to_keep` run on another thread. The latter protects an existing file.

    `name_filter` may hold several kinds of file, with ";;" between them.
    """

    title: str
    name_filter: str
    suggestion: Path
    write: Callable[[Path], None]
    reason_to_keep: Callable[[Path], str | None] = lambda path: None
    has_changed: Callable[[Path], bool] = lambda path: False


def file_name(name: str, suffix: str) -> str:
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", name).strip() + suffix


def unused_name(path: Path) -> Path:
    stem = re.sub(r" \(\d+\)$", "", path.stem)
    names = chain([path], (path.with_stem(f"{stem} ({number})") for number in count(2)))
    return next(name for name in names if not exists(name))


def _suffixes(name_filter: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\*(\.\w+)", name_filter))


class FileWriter(QObject):
    def __init__(self, window: QWidget, questions: Questions) -> None:
        super().__init__(window)
        self._window, self._questions = window, questions

    def write(self, export: Export, path: Path | None = None) -> Path | None:
        """To `path`, or else where the user chooses. Returns where, or None if they gave up."""
        suggestion = export.suggestion
        while path := path or self.choose(export, suggestion):
            answer = self._attempt(export, path)
            if answer is None:
                return path
            if answer is Answer.CANCEL:
                break
            if answer is Answer.SAVE_AS:
                suggestion, path = unused_name(path), None
        return None

    def choose(self, export: Export, suggestion: Path | None = None) -> Path | None:
        """A name that ends as one of the export's kinds does, or None if the user gave up."""
        suggestion = suggestion or export.suggestion
        while True:
            name, kind = QFileDialog.getSaveFileName(
                self._window, export.title, str(suggestion), export.name_filter
            )
            if not name:
                return None
            if name.lower().endswith(_suffixes(export.name_filter)):
                return Path(name)
            # The dialog has asked about replacing the name as typed, not this one.
            path = Path(name + (*_suffixes(kind), suggestion.suffix)[0])
            answer = self._questions.replace(path) if exists(path) else Answer.DISCARD
            if answer is not Answer.SAVE_AS:
                return path if answer is Answer.DISCARD else None
            suggestion = unused_name(path)

    def _attempt(self, export: Export, path: Path) -> Answer | None:
        """None once the file is written, or else what the user wants next."""
        busy = self.tr("Saving “{}”…").format(path.name)
        try:
            if reason := run_while_waiting(self._window, busy, lambda: export.reason_to_keep(path)):
                return self._questions.choose_another_name(reason)
            changed = export.has_changed(path)
            if changed and (answer := self._questions.overwrite_changed(path)) != Answer.DISCARD:
                return answer
            run_while_waiting(self._window, busy, lambda: export.write(path))
        except OSError as error:
            return self._questions.retry(path, failure_reason(error))
        except InputError as error:
            return self._questions.retry(path, str(error).rstrip("."))
        return None
