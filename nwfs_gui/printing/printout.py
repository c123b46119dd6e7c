"""The plan as it stood when printing began, and what its readers must be told about it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from unicodedata import bidirectional

import numpy as np
from PySide6.QtCore import QCoreApplication, QDateTime

from nwfs_engine import Instance, Plan, Result, Schedule
from nwfs_engine._model import Punctuality, late_reason, late_text, punctuality
from nwfs_gui.text.time_text import duration_text, moment_text

translate = QCoreApplication.translate


def one_line(text: str) -> str:
    """A name from a spreadsheet cell, safe to set among other words."""
    text = " ".join(text.split())
    if not text.isascii() and any(bidirectional(letter) in ("R", "AL") for letter in text):
        # Arabic or Hebrew would otherwise reverse the figures and names that follow it.
        return f"\N{RIGHT-TO-LEFT ISOLATE}{text}\N{POP DIRECTIONAL ISOLATE}"
    return text


@dataclass(frozen=True)
class Printout:
    """`live` is a running search's best so far, which the window shows in the plan's place."""

    name: str
    plan: Plan
    live: Result | None = None
    has_bad_cells: bool = False
    printed_at: QDateTime = field(default_factory=QDateTime.currentDateTime)

    @cached_property
    def title(self) -> str:
        return one_line(self.name) or translate("Printing", "Untitled plan")

    @cached_property
    def schedule(self) -> Schedule:
        return self.live.schedule if self.live else self.plan.current

    @cached_property
    def instance(self) -> Instance:
        return self.schedule.instance

    @cached_property
    def max_mct(self) -> float | None:
        return self.live.max_mct if self.live else self.plan.max_mct

    @property
    def clock_remark(self) -> str:
        return translate("Printing", "Times count from the start of the plan")

    @cached_property
    def labels(self) -> list[str]:
        return [one_line(label) for label in self.schedule.labels]

    @cached_property
    def machines(self) -> list[str]:
        return [one_line(machine) for machine in self.instance.all_machines]

    @cached_property
    def stages(self) -> list[str]:
        return [one_line(stage) for stage in self.instance.machines]

    @cached_property
    def punctuality(self) -> Punctuality:
        return punctuality(self.schedule)

    @cached_property
    def late_orders(self) -> list[tuple[str, str, str, str]]:
        """The name, the due date, how late and why, the furthest behind first."""
        schedule, worst = self.schedule, np.zeros(len(self.instance.jobs))
        np.maximum.at(worst, list(schedule.rows), schedule.lateness)
        return [
            (
                one_line(self.instance.jobs[row].name),
                self.moment(self.instance.due_time(row) or 0),
                self.duration(worst[row]),
                late_text(late_reason(schedule, row), self.moment),
            )
            for row in self.punctuality.late_rows
        ]

    @property
    def breaks_limit(self) -> bool:
        """Only a limit that the user set can be broken."""
        return replace(self.plan, schedule=self.schedule, resolved_mct=self.max_mct).breaks_limit

    @cached_property
    def held_jobs(self) -> list[str]:
        held = (job for job in self.instance.jobs if job.on_hold)
        return [one_line(j.name if j.quantity == 1 else f"{j.name} × {j.quantity}") for j in held]

    def is_pinned(self, position: int) -> bool:
        return position < len(self.instance.pins)

    def duration(self, time: float, exact: bool = False) -> str:
        return duration_text(self.instance, time, exact)

    def moment(self, time: float) -> str:
        """With its date, if the plan has a clock."""
        return moment_text(self.instance, time, with_date=True)

    def span(self, first: float, last: float) -> str:
        return translate("Printing", "{0} to {1}").format(self.moment(first), self.moment(last))

    def mean_and_limit(self) -> tuple[str, str]:
        """With every decimal if rounding would hide that the limit is missed."""
        times = (self.schedule.mean_completion_time, self.max_mct or 0)
        exact = not self.schedule.meets(self.max_mct) and len({*map(self.duration, times)}) == 1
        return self.duration(times[0], exact), self.duration(times[1], exact)

    @cached_property
    def warnings(self) -> list[str]:
        """These go on every page, because pages are handed out singly."""
        warnings = []
        if self.live:
            warnings.append(translate("Printing", "STILL SOLVING: this is the best order so far."))
        elif self.plan.out_of_date:
            warnings.append(
                translate("Printing", "OUT OF DATE: the plan changed after this order was chosen.")
            )
        elif self.plan.schedule is None and self.schedule.rows:
            warnings.append(translate("Printing", "NOT SOLVED: jobs are in the order as entered."))
        if self.breaks_limit:
            text = translate("Printing", "OVER THE LIMIT: mean completion time is {0}, limit {1}.")
            warnings.append(text.format(*self.mean_and_limit()))
        if self.has_bad_cells:
            warnings.append(
                translate("Printing", "CELLS TO CORRECT: invalid entries may make times wrong.")
            )
        if self.schedule.delayed_pins:
            warnings.append(
                translate("Printing", "PINS DELAYED: an edit makes pinned jobs start later.")
            )
        if stopped := self.schedule.stopped_pins:
            text = translate("Printing", "RUNS INTO A STOP: {0} is pinned while {1} does not work.")
            position, machine = stopped[0]
            warnings.append(text.format(self.labels[position], self.machines[machine]))
        return warnings
