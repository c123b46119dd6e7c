"""Running tasks side by side on plain threads, within a budget.

A task is a generator. It yields its findings and, after each short slice, the work that the slice
took. Tasks run in rounds, and findings are shared only between rounds, so a run that is paced by
work repeats exactly however the threads interleave.
"""

import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from nwfs_engine._model.settings import Stop
from nwfs_engine._solvers.findings import Finding, Findings
from nwfs_engine._solvers.threads import thread_pool

_FIRST_ROUND, _LONGEST_ROUND = 1.0, 8.0


@dataclass
class Fork:
    """Run these parts as tasks of their own, and resume when all have finished."""

    parts: "list[Steps[None]]"


Outcome = TypeVar("Outcome")
Steps = Generator[float | Finding | Fork, None, Outcome]


class Budget:
    """`spent` of `total`, in milliseconds or else in units of work.

    A `repeatable` budget counts work even when it also ends by the clock. A draft may use only
    its search's first stages (see `stages`), and ends when `draft_until` says so.
    """

    def __init__(
        self, stop: Stop, repeatable: bool = False, draft_until: Callable[[], bool] | None = None
    ) -> None:
        self._stop, self._draft_until = stop, draft_until
        self.drafting = draft_until is not None
        self._began = time.perf_counter()
        self.counts_work = repeatable or stop.work is not None
        self.total = 1000 * stop.seconds if stop.work is None else float(stop.work)
        self.work = 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def spent(self) -> float:
        return self.work if self.counts_work else 1000 * self.seconds

    @property
    def interrupted(self) -> bool:
        """Whether Cancel or the clock, rather than the count of work, ends the run."""
        if self._stop.cancel is not None and self._stop.cancel.is_set():
            return True
        if self._draft_until and self._draft_until():
            return True
        return self._stop.work is None and self.seconds >= self._stop.seconds

    @property
    def exhausted(self) -> bool:
        return self.interrupted or (self._stop.work is not None and self.work >= self.total)


@dataclass
class Task:
    """`share` weighs its claim on the threads; at 0 it only fills threads that would be idle."""

    steps: Steps[None]
    share: float = 1.0
    served: float = 0.0
    # Work done beyond the last round's allowance, which shortens the next.
    overrun: float = 0.0
    finished: bool = False
    outbox: list[Finding] = field(default_factory=list)
    parts: "list[Task]" = field(default_factory=list)

    def claim(self) -> float:
        return self.served / self.share if self.share else float("inf")

    def runnable(self) -> "list[Task]":
        """Itself or, while it waits for the parts of a fork, those."""
        waiting_for = [part for part in self.parts if not part.finished]
        return waiting_for or ([] if self.finished else [self])


class Lanes:
    def __init__(
        self, findings: Findings, budget: Budget, threads: int, after_round: Callable[[], None]
    ) -> None:
        self.threads = threads
        self._findings, self._budget, self._after_round = findings, budget, after_round
        self._pool = thread_pool(max(threads - 1, 1))
        self._deadline = 0.0

    def close(self) -> None:
        self._pool.shutdown()

    def run(self, tasks: list[Task], done: Callable[[], bool]) -> None:
        length = _FIRST_ROUND
        while not done() and not self._budget.exhausted:
            waiting = sorted(tasks, key=Task.claim)
            chosen = [(task, part) for task in waiting for part in task.runnable()][: self.threads]
            if not chosen:
                break
            self._play_round([part for _, part in chosen], length)
            for task, _ in chosen:
                task.served += length
            self._budget.work += length
            self._after_round()
            length = min(1.25 * length, _LONGEST_ROUND)

    def _play_round(self, tasks: list[Task], length: float) -> None:
        self._deadline = time.perf_counter() + length / 1000
        others = [self._pool.submit(self._serve, task, length) for task in tasks[1:]]
        self._serve(tasks[0], length)
        for other in others:
            other.result()
        for task in tasks:
            for finding in task.outbox:
                self._findings.add(finding)
            task.outbox.clear()

    def _serve(self, task: Task, length: float) -> None:
        counts_work = self._budget.counts_work
        task.overrun -= length
        if counts_work and task.overrun >= 0:
            return
        for step in task.steps:
            if not isinstance(step, (int, float, np.number, Fork)):
                task.outbox.append(step)
            elif isinstance(step, Fork):
                task.parts = [Task(part) for part in step.parts]
                break
            else:
                task.overrun += step
                over = task.overrun >= 0 if counts_work else time.perf_counter() >= self._deadline
                if over or self._budget.interrupted:
                    return
        else:
            task.finished = True
        # This thread has nothing more to do, so the round ends early for all.
        task.overrun = self._deadline = 0.0
