"""A user of the whole window, who goes by what menus, buttons and labels say."""

from concurrent.futures import Future
from contextlib import contextmanager
from datetime import UTC

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import nwfs_engine
from nwfs_engine import Limit, Plan, random_instance
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers.warmup import compile_kernels
from nwfs_gui.document import Document
from nwfs_gui.shell.main_window import MainWindow
from nwfs_gui.text import time_text
from tests.gui.file_user import User
from tests.gui.sheets import press, write

PATIENCE_MS = 15_000


def small_plan(limit="none"):
    return Plan(random_instance(7, 3, seed=4), Limit.parse(limit), SolverSettings(threads=1))


def hard_plan():
    """Not solved at the first attempt. With `Scheduler.stall_searches`, never solved at all."""
    instance = random_instance(120, 10, seed=1)
    # A little above the least mean completion time: easy to meet, and far from loose.
    limit = Limit("time", 4990)
    return Plan(instance, limit, SolverSettings(seconds=600, threads=1))


def click(button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


class Scheduler:
    def __init__(self, qtbot, monkeypatch):
        compile_kernels()
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.answers = User(monkeypatch)
        self.window = None
        self.start_afresh()

    def start_afresh(self):
        self._discard_window()
        self.document = Document(small_plan())
        self.window = MainWindow(self.document)
        self.runner = self.window.solving.runner
        self.window.resize(1366, 700)
        self.window.show()
        self.return_to_window()

    def leave(self):
        self.answers.timer.stop()
        left_open = QApplication.activeModalWidget()
        while modal := QApplication.activeModalWidget():
            modal.hide()
        self._discard_window()
        assert left_open is None

    def _discard_window(self):
        if self.window:
            self.document.undo_stack.setClean()
            self.window.close()
            self.window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def return_to_window(self):
        """Without a window manager, nothing else hands the focus back after a dialog."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.window.jobs.setFocus()

    def load(self, plan):
        self.document.reset(plan, "Plan")

    def choose(self, *titles):
        """Follow the menu entries that start with `titles`."""
        entries = self.window.menuBar().actions()
        for title in titles:
            entry = next(a for a in entries if a.text().replace("&", "").startswith(title))
            entries = entry.menu().actions() if entry.menu() else []
        assert entry.isEnabled()
        entry.trigger()

    @contextmanager
    def filling_in(self, fill):
        """`fill(dialog)` works the dialog that the block opens. One left open is cancelled."""
        outcome = Future()

        def work():
            dialog = QApplication.activeModalWidget()
            try:
                outcome.set_result(fill(dialog))
            except Exception as error:
                outcome.set_exception(error)
            if dialog.isVisible():
                dialog.reject()

        QTimer.singleShot(0, work)
        yield
        outcome.result(timeout=0)
        self.return_to_window()

    def it_is(self, wall):
        """Set the computer's clock, for a plan whose zone is UTC."""
        self._monkeypatch.setattr(time_text, "now", lambda: wall.replace(tzinfo=UTC))

    def solve(self):
        click(self.window.toolbar.solve_button)
        self.wait_for_search()

    def stall_searches(self):
        """From now on the real searches stand still, with something to show, until stopped."""
        solve, tradeoff = nwfs_engine.solve, nwfs_engine.tradeoff

        def stalling(stop, report, worth_showing):
            def observe(found):
                report(found)
                if worth_showing(found):
                    stop.cancel.wait()

            return observe

        def stalled_solve(instance, limit, stop, report, **options):
            observer = stalling(stop, report, lambda result: result.gap)
            return solve(instance, limit, stop, observer, **options)

        def stalled_tradeoff(instance, stop, report, **options):
            observer = stalling(stop, report, lambda curve: curve.points)
            return tradeoff(instance, stop, observer, **options)

        self._monkeypatch.setattr(nwfs_engine, "solve", stalled_solve)
        self._monkeypatch.setattr(nwfs_engine, "tradeoff", stalled_tradeoff)

    def begin_endless_search(self):
        self.stall_searches()
        self.load(hard_plan())
        click(self.window.toolbar.solve_button)
        self.wait_until(lambda: self.document.live and self.document.live.gap)

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait_for_search(self):
        self.wait_until(lambda: self.runner.search is None)

    def type_limit(self, kind, value):
        limit = self.window.toolbar.limit
        limit.kind.setCurrentText(kind)
        limit.value.setFocus()
        limit.value.selectAll()
        write(value)

    def type_first_time(self, text):
        """Into the first job's time on the first machine."""
        press("Ctrl+1", "Ctrl+Home", "Right", "Right")
        write(text + "\n")

    @property
    def verdict(self):
        return self.window.headline.verdict.text()

    @property
    def details(self):
        return self.window.headline.details.text().replace("\N{NO-BREAK SPACE}", " ")
