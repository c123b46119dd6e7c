"""What the searches on the open plan have found. It is not saved with the plan."""

from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, Signal

from nwfs_engine import Plan, Result, Schedule, Tradeoff
from nwfs_gui.document import Document


@dataclass(frozen=True)
class Step:
    """`value` is a makespan or a total lateness. It `counts` unless a higher aim is missed."""

    seconds: float
    value: float
    lower_bound: float | None
    counts: bool


@dataclass(eq=False)
class Run:
    """One search: the plan and settings that it started from, its progress and its result."""

    plan: Plan
    from_own_order: bool = False
    # Among equally good schedules, the search prefers the one nearest to this.
    previous: Schedule | None = None
    makespans: list[Step] = field(default_factory=list)
    latenesses: list[Step] = field(default_factory=list)
    result: Result | None = None
    number: int = 0

    def record(self, result: Result) -> None:
        schedule, seconds = result.schedule, result.seconds
        within_limit = result.status in ("optimal", "feasible")
        lateness = schedule.total_lateness if schedule.instance.steered else 0
        counts = within_limit and not lateness
        _extend(self.makespans, Step(seconds, schedule.makespan, result.lower_bound, counts))
        _extend(self.latenesses, Step(seconds, lateness, result.lateness_bound, within_limit))
        self.result = result

    @property
    def is_late(self) -> bool:
        """Whether lateness is the figure to watch: it steers, and is not down to nothing."""
        return bool(self.latenesses and self.latenesses[-1].value)

    @property
    def steps(self) -> list[Step]:
        return self.latenesses if self.is_late else self.makespans

    @property
    def outcome(self) -> Plan:
        return self.plan.with_result(self.result) if self.result else self.plan


def _extend(steps: list[Step], step: Step) -> None:
    # A level stretch needs only its two ends.
    if len(steps) > 1 and len({replace(s, seconds=0) for s in (*steps[-2:], step)}) == 1:
        steps.pop()
    steps.append(step)


class History(QObject):
    """`runs` are finished; `followed` is the run, finished or not, whose progress is drawn."""

    runs_changed = Signal()
    followed_changed = Signal()
    tradeoff_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.runs: list[Run] = []
        self.followed: Run | None = None
        self.tradeoff: Tradeoff | None = None
        document.replaced.connect(self._clear)

    def add(self, run: Run) -> None:
        run.number = len(self.runs) + 1
        self.runs.append(run)
        self.runs_changed.emit()

    def follow(self, run: Run | None) -> None:
        self.followed = run
        self.followed_changed.emit()

    def set_tradeoff(self, tradeoff: Tradeoff | None) -> None:
        self.tradeoff = tradeoff
        self.tradeoff_changed.emit()

    def _clear(self) -> None:
        self.runs.clear()
        self.runs_changed.emit()
        self.follow(None)
        self.set_tradeoff(None)
