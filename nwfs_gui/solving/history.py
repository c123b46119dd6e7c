"""What the searches on the open plan have found. It is not saved with the plan."""

from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from nwfs_engine import Plan, Result, Tradeoff
from nwfs_gui.document import Document


@dataclass(frozen=True)
class Step:
    seconds: float
    makespan: float
    lower_bound: float | None
    within_limit: bool


@dataclass(eq=False)
class Run:
    """One search: the plan and settings that it started from, its progress and its result."""

    plan: Plan
    from_own_order: bool = False
    steps: list[Step] = field(default_factory=list)
    result: Result | None = None
    number: int = 0

    def record(self, result: Result) -> None:
        within_limit = result.status in ("optimal", "feasible")
        step = Step(result.seconds, result.schedule.makespan, result.lower_bound, within_limit)
        # A level stretch needs only its two ends.
        if len(self.steps) > 1 and len({_level(s) for s in (*self.steps[-2:], step)}) == 1:
            self.steps.pop()
        self.steps.append(step)
        self.result = result

    @property
    def outcome(self) -> Plan:
        return self.plan.with_result(self.result) if self.result else self.plan


def _level(step: Step) -> tuple[float, float | None, bool]:
    return step.makespan, step.lower_bound, step.within_limit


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
