"""The kinds of background search, and what each does with what it finds."""

from abc import ABC, abstractmethod
from dataclasses import replace
from threading import Event
from typing import Any

from PySide6.QtCore import QCoreApplication

import nwfs_engine
from nwfs_engine import Limit, Result, Stop, Tradeoff
from nwfs_engine._model import SOLVERS, rank, stated_gap
from nwfs_gui.document import Document
from nwfs_gui.solving.history import History, Run
from nwfs_gui.solving.worker import Report
from nwfs_gui.text.result_text import paper_off_text


class Search(ABC):
    """Works on `plan` as it was at the start. Only `run` is called off the GUI thread.

    `overtaken`: the plan was edited meanwhile. `forgotten`: another plan was opened, or none is.
    """

    def __init__(self, document: Document, history: History) -> None:
        self.plan = document.plan
        self.overtaken = self.forgotten = False
        self._document, self._history = document, history

    def still_applies(self) -> bool:
        document = self._document
        return document.plan.instance is self.plan.instance and not document.bad_cells

    def obstacle(self) -> str | None:
        """Why this search cannot be run on this plan."""
        return None

    @abstractmethod
    def run(self, cancel: Event, report: Report) -> None: ...

    @abstractmethod
    def receive(self, reports: list[Any]) -> None: ...

    def finish(self) -> None:
        """Called once, after the last reports."""
        if self.overtaken and not self.forgotten:
            self._document.message.emit(
                QCoreApplication.translate("Search", "The search stopped because the plan changed.")
            )


def _solve(run: Run, limit: Limit | float | None, cancel: Event, report: Report) -> Result:
    plan, settings = run.plan, run.plan.settings
    return nwfs_engine.solve(
        plan.instance,
        limit,
        Stop(settings.seconds, cancel=cancel),
        report,
        solver=settings.solver,
        seed=settings.seed,
        threads=settings.threads,
        start=plan.current if run.from_own_order else None,
        parameters=settings.parameters,
        previous=run.previous,
    )


class Solve(Search):
    """Shows its best so far, and applies the last as one undoable step."""

    def __init__(self, document: Document, history: History, from_own_order: bool = False) -> None:
        super().__init__(document, history)
        self._run = Run(self.plan, from_own_order, document.last_schedule)
        self.is_calm = self._run.previous is not None

    def obstacle(self) -> str | None:
        reason = self.plan.settings.solver != "best" and paper_off_text(self.plan.instance)
        advice = QCoreApplication.translate("Search", "Choose the default method under Advanced.")
        return f"{reason} {advice}" if reason else None

    def still_applies(self) -> bool:
        plan = self._document.plan
        same_problem = super().still_applies() and plan.limit == self.plan.limit
        return same_problem and plan.schedule is self.plan.schedule

    def run(self, cancel: Event, report: Report) -> None:
        # The limit that the user's order is shown against must not move under it.
        known = self._run.from_own_order and self.plan.max_mct is not None
        report(_solve(self._run, self.plan.max_mct if known else self.plan.limit, cancel, report))

    def receive(self, reports: list[Result]) -> None:
        for result in reports:
            self._run.record(result)
        if not reports or self.overtaken:
            return
        self._history.follow(self._run)
        live, latest = self._document.live, reports[-1]
        if live is None or _appearance(live) != _appearance(latest):
            self._document.show_live(latest)

    def finish(self) -> None:
        super().finish()
        document, result = self._document, self._run.result
        if result and not self.forgotten:
            self._history.add(self._run)
        if result and not self.overtaken:
            label = QCoreApplication.translate("Search", "Solve")
            # The plan takes the live result's place in one step, so the views follow only once.
            document.live = None
            document.choose(label, document.plan.with_result(result))
            self._point_out_setback(result)
        document.show_live(None)

    def _point_out_setback(self, result: Result) -> None:
        before = self.plan.schedule
        limit = result.max_mct
        # The last place of a rank does not count: a tie-break is no setback.
        if before and rank(before, limit)[:-1] < rank(result.schedule, limit)[:-1]:
            self._document.message.emit(
                QCoreApplication.translate(
                    "Search",
                    "The order before this search was better. Undo brings it back.",
                )
            )


def _appearance(result: Result) -> tuple[object, ...]:
    """What the window shows of a live result. Redrawing for anything less is wasted."""
    return result.schedule, result.status, result.max_mct, stated_gap(result)


class Comparison(Search):
    """Every solver in turn, under one limit. It fills Runs, and leaves the plan alone."""

    def __init__(self, document: Document, history: History) -> None:
        super().__init__(document, history)
        settings = self.plan.settings
        plans = (replace(self.plan, settings=replace(settings, solver=name)) for name in SOLVERS)
        self._runs = [Run(plan) for plan in plans]
        self.current = self._runs[0]

    def obstacle(self) -> str | None:
        return paper_off_text(self.plan.instance)

    def run(self, cancel: Event, report: Report) -> None:
        limit: Limit | float | None = self.plan.limit
        for run in self._runs:
            report(run)
            result = _solve(run, limit, cancel, report)
            report(result)
            # Each solver would work out an automatic or percentage limit a little differently.
            limit = result.max_mct
            if cancel.is_set():
                return

    def receive(self, reports: list[Run | Result]) -> None:
        """Each run is announced, and then its results follow."""
        for report in reports:
            if isinstance(report, Run):
                self._keep_current()
                self.current = report
            else:
                self.current.record(report)

    def finish(self) -> None:
        super().finish()
        self._keep_current()

    def _keep_current(self) -> None:
        if self.current.result and not self.forgotten:
            self._history.add(self.current)


class TradeoffSearch(Search):
    def run(self, cancel: Event, report: Report) -> None:
        plan, settings = self.plan, self.plan.settings
        curve = nwfs_engine.tradeoff(
            plan.instance,
            Stop(settings.seconds, cancel=cancel),
            report,
            seed=settings.seed,
            threads=settings.threads,
            start=plan.schedule,
        )
        report(curve)

    def receive(self, reports: list[Tradeoff]) -> None:
        if reports and not self.overtaken:
            self._history.set_tradeoff(reports[-1])
