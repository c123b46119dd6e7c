"""The whole document: what a workbook holds and the window edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nwfs_engine._model.instance import Instance, Pin
from nwfs_engine._model.limit import Limit, shortest_limit
from nwfs_engine._model.moving import carried_over
from nwfs_engine._model.result import Result
from nwfs_engine._model.sameness import same_problem
from nwfs_engine._model.schedule import Schedule, as_entered
from nwfs_engine._model.settings import SolverSettings


@dataclass(frozen=True)
class Plan:
    """An instance with its limit, settings and schedule.

    `schedule` is None until jobs have been ordered. `result` is what a solver claimed for exactly
    this instance, limit and schedule, so the methods below drop it on any change that a search
    would notice. `out_of_date` means such a change came after the order was chosen.
    `resolved_mct` is the time that an automatic or percentage limit came to. It outlasts pinning,
    and edits that change no time.
    """

    instance: Instance
    limit: Limit = field(default_factory=Limit)
    settings: SolverSettings = field(default_factory=SolverSettings)
    schedule: Schedule | None = None
    result: Result | None = None
    out_of_date: bool = False
    resolved_mct: float | None = None

    @property
    def as_entered(self) -> Schedule:
        return as_entered(self.instance)

    @property
    def current(self) -> Schedule:
        """The schedule, or before there is one, the order as entered."""
        return self.schedule or self.as_entered

    @property
    def max_mct(self) -> float | None:
        """The limit as a time; None if there is none, or a solver has yet to work it out."""
        return self.limit.value if self.limit.kind == "time" else self.resolved_mct

    @property
    def breaks_limit(self) -> bool:
        """Whether the schedule is over a limit that the user set."""
        return self.limit.kind != "auto" and not self.current.meets(self.max_mct)

    def with_result(self, result: Result) -> "Plan":
        if result.schedule.instance != self.instance:
            raise ValueError("The result belongs to different data.")
        return replace(
            self.with_schedule(result.schedule), result=result, resolved_mct=result.max_mct
        )

    def with_schedule(self, schedule: Schedule) -> "Plan":
        """An order of the user's choice, about which nothing is claimed."""
        return replace(self, schedule=schedule, result=None, out_of_date=False)

    def with_limit(self, limit: Limit) -> "Plan":
        if limit == self.limit:
            return self
        ordered = self.schedule is not None
        return Plan(self.instance, limit, self.settings, self.schedule, out_of_date=ordered)

    def with_limit_at(self, schedule: Schedule) -> "Plan":
        """`schedule`, with the limit set to its mean completion time."""
        limit = shortest_limit(schedule._total_ticks, len(schedule.rows), schedule._scale)
        return self.with_limit(Limit("time", limit)).with_schedule(schedule)

    def with_instance(
        self, instance: Instance, new_rows: Sequence[int | None] | None = None
    ) -> "Plan":
        """Edited data, keeping as much of the order as applies.

        If rows were added, deleted or moved, `new_rows` says where each old row went.
        """
        if new_rows is None and instance == self.instance:
            return self
        if self.schedule is None:
            return Plan(instance, self.limit, self.settings)
        edited = instance != self.instance
        new_rows = range(len(self.instance.jobs)) if new_rows is None else new_rows
        if edited and same_problem(self.instance, instance, new_rows):
            rows = [new_rows[row] or 0 for row in self.schedule.rows]
            schedule = Schedule._timed(instance, rows, self.schedule._timing)
            result = self.result and replace(self.result, schedule=schedule)
            return replace(self, instance=instance, schedule=schedule, result=result)
        schedule = carried_over(self.schedule, instance, new_rows)
        # A limit worked out for other times would be a false alarm, or a false comfort.
        same_times = np.array_equal(schedule.finishes, self.schedule.finishes)
        resolved_mct = self.resolved_mct if same_times else None
        return Plan(instance, self.limit, self.settings, schedule, None, True, resolved_mct)

    def edited_as(self, other: "Plan") -> "Plan":
        """`other`'s data, limit and settings, with as much of this plan's schedule as applies."""
        old, new = self.instance.jobs, other.instance.jobs
        row_of = {job.name: row for row, job in enumerate(new)}
        rows = [row_of.get(job.name) for job in old]
        if len(old) == len(new):
            # A row that no name leads to holds a renamed job.
            unclaimed = set(range(len(new))).difference(rows)
            rows = [k if row is None and k in unclaimed else row for k, row in enumerate(rows)]
        plan = self if other.instance is self.instance else self.with_instance(other.instance, rows)
        return replace(plan.with_limit(other.limit), settings=other.settings)

    def pinned_through(self, position: int) -> "Plan":
        """Freeze the order and starts up to and including `position`."""
        return self._pinned(position + 1, resume_at=0)

    def pinned_until(self, time: float) -> "Plan":
        """Freeze what has started by `time`; nothing else may start before it."""
        return self._pinned(int((self.current.job_starts <= time).sum()), resume_at=time)

    def unpinned(self) -> "Plan":
        return self._pinned(0, resume_at=0)

    def _pinned(self, count: int, resume_at: float) -> "Plan":
        schedule = self.current
        pins = [_pin_at(schedule, position) for position in range(count)]
        instance = replace(self.instance, pins=pins, resume_at=resume_at)
        if instance == self.instance:
            return self
        schedule = carried_over(schedule, instance)
        return replace(self, instance=instance, schedule=schedule, result=None, out_of_date=True)


def _pin_at(schedule: Schedule, position: int) -> Pin:
    instance = schedule.instance
    machines = () if instance.in_order else schedule.machine_names[position]
    extra = instance.pins[position].extra if position < len(instance.pins) else ()
    return Pin(schedule.rows[position], float(schedule.job_starts[position]), machines, extra)
