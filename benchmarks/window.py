"""How responsive the real window is on large plans.

    python benchmarks/window.py [--jobs 500 2000] [--machines 20] [--units 500] [--cpu]

Needs a display, or QT_QPA_PLATFORM=offscreen. A stall is the time between two turns of the event
loop. A frame is one wheel turn or mouse move, with all the painting that follows from it.
Besides the plain lines there is a plant of 30 machines, with hours, changeovers and due dates.
On a busy computer, --cpu counts only the time for which the window's thread ran.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from datetime import time as time_of_day
from itertools import pairwise

import numpy as np
from PySide6.QtCore import (
    QEventLoop,
    QPoint,
    QPointF,
    QSettings,
    QStandardPaths,
    Qt,
    QTimer,
    SignalInstance,
)
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from nwfs_engine import (
    SKIP,
    Changeover,
    Downtime,
    Hours,
    Instance,
    Job,
    Limit,
    Plan,
    Pool,
    random_instance,
)
from nwfs_gui.app import switch_interval
from nwfs_gui.document import Document
from nwfs_gui.gantt.chart import Chart
from nwfs_gui.shell.main_window import MainWindow

LONGEST_STALL_MS = 50
LEAST_FRAME_RATE = 30
LONGEST_DRAG_MS = 100
WHEEL_TURNS = 25
# By stage; 0 needs none.
PLANT_MACHINES = (3, 2, 0, 4, 2, 3, 0, 4, 3, 2, 4, 3)

Clock = Callable[[], float]


def plant(units: int) -> Instance:
    """Orders of five units, of 20 products that skip some stages, in two shifts."""
    chance = np.random.default_rng(units)
    stages = [f"Stage {letter}" for letter in "ABCDEFGHIJKL"]
    products = [
        [
            SKIP if stage and chance.random() < 0.15 else int(chance.integers(3, 12)) * (count or 5)
            for stage, count in enumerate(PLANT_MACHINES)
        ]
        for _ in range(20)
    ]
    jobs = [
        Job(f"Order {k + 1}", products[kind], 5, f"P{kind + 1}", due=1440 + 200 * k)
        for k, kind in enumerate(chance.integers(len(products), size=units // 5).tolist())
    ]
    return Instance(
        stages,
        jobs,
        [Changeover(stages[0], "*", "*", 10), Changeover(stages[0], "*", "(same)", 0)],
        "minutes",
        datetime(2027, 3, 1, 6),
        pools=[
            Pool.counted(stage, count) if count else Pool(stage, ())
            for stage, count in zip(stages, PLANT_MACHINES, strict=True)
        ],
        hours=[Hours("*", range(5), time_of_day(6), time_of_day(22))],
        downtime=[Downtime("Stage D 1", 1500, 1800, "Service")],
        due_dates="meet",
    )


def wait_for(signal: SignalInstance, done: Callable[[], bool] = lambda: True) -> None:
    loop = QEventLoop()

    def check() -> None:
        if done():
            loop.quit()

    signal.connect(check)
    loop.exec()
    signal.disconnect(check)


def stalls_while_solving(window: MainWindow, clock: Clock) -> list[float]:
    """In milliseconds, from pressing Solve until its result has been drawn."""
    beats = [clock()]
    pulse = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    pulse.timeout.connect(lambda: beats.append(clock()))
    pulse.start()
    QTimer.singleShot(0, window.solving.solve.trigger)
    runner = window.solving.runner
    wait_for(runner.state_changed, lambda: runner.search is None)
    settled = time.perf_counter() + 0.7
    wait_for(pulse.timeout, lambda: time.perf_counter() > settled)
    pulse.stop()
    if window.document.plan.result is None:
        sys.exit("The search gave no result.")
    return [1000 * (later - earlier) for earlier, later in pairwise(beats)]


def frame_times(steps: Iterable[object], clock: Clock) -> list[float]:
    """Milliseconds for each step that iterating `steps` takes, with its painting."""
    marks = [clock()]
    for _ in steps:
        QApplication.processEvents()
        marks.append(clock())
    return [1000 * (later - earlier) for earlier, later in pairwise(marks)]


def zooming(chart: Chart) -> Iterable[None]:
    """From the whole plan down to a few jobs, and back."""
    at = QPointF(chart.viewport().rect().center())
    held = Qt.MouseButton.NoButton, Qt.KeyboardModifier.ControlModifier
    for turn in [120] * WHEEL_TURNS + [-120] * WHEEL_TURNS:
        motion = QPoint(), QPoint(0, turn)
        event = QWheelEvent(at, at, *motion, *held, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(chart.viewport(), event)
        yield


def panning(chart: Chart) -> Iterable[None]:
    """At each magnification, since they cost differently."""
    viewport, start = chart.viewport(), chart.viewport().rect().center()
    for magnification in (1.5, 3, 6, 12, 25, 50, 100):
        chart.fit()
        chart.zoom(magnification)
        QTest.mousePress(viewport, Qt.MouseButton.MiddleButton, pos=start)
        for step in range(1, 13):
            QTest.mouseMove(viewport, start + QPoint(12 * step, 0))
            yield
        QTest.mouseRelease(viewport, Qt.MouseButton.MiddleButton, pos=start)
    chart.fit()


def moving(window: MainWindow) -> Iterable[None]:
    window.schedule_actions.select(0)
    for _ in range(20):
        window.schedule_actions.later_action.trigger()
        yield
    window.document.select(None)


def dragging(window: MainWindow) -> Iterable[None]:
    """Early, middle and late jobs, each right across the plan and through the rows, and dropped."""
    chart, count = window.gantt.chart, len(window.document.shown.rows)
    viewport, left = chart.viewport(), Qt.MouseButton.LeftButton
    for position in (1, count // 2, count - 2):
        window.schedule_actions.select(position)
        yield
        before, frame = window.document.shown, chart.frame
        start = frame.bar_rect(position).center().toPoint()
        QTest.mousePress(viewport, left, pos=start)
        for step in range(1, 10):
            share = 1 - step / 10 if position > count // 2 else step / 10
            x = frame.plot.left() + frame.plot.width() * share
            point = QPoint(round(x), round(frame.lane_rect(step % 3).center().y()))
            QTest.mouseMove(viewport, point)
            yield
        QTest.mouseRelease(viewport, left, pos=point)
        yield
        if window.document.shown is before:
            sys.exit("The drag moved nothing.")
    window.document.select(None)


def rate(milliseconds: list[float]) -> str:
    return f"{1000 / statistics.mean(milliseconds):.0f} ({max(milliseconds):.0f} ms)"


def measure(window: MainWindow, plan: Plan, clock: Clock) -> list[str]:
    window.document.reset(plan, "Benchmark")
    QTest.qWait(300)
    stalls, chart = stalls_while_solving(window, clock), window.gantt.chart
    instance, drags = plan.instance, frame_times(dragging(window), clock)
    return [
        f"{len(plan.current.rows)} × {len(instance.all_machines)}"
        + ", plant" * bool(instance.pools),
        f"{max(stalls):.0f} ms",
        str(sum(stall > LONGEST_STALL_MS for stall in stalls)),
        rate(frame_times(panning(chart), clock)),
        rate(frame_times(zooming(chart), clock)),
        f"{statistics.median(frame_times(moving(window), clock)):.0f} ms",
        f"{statistics.median(drags):.0f} ms ({max(drags):.0f} ms)",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, nargs="*", default=[500, 2000])
    parser.add_argument("--machines", type=int, default=20)
    parser.add_argument("--units", type=int, nargs="*", default=[500], help="of the plant")
    parser.add_argument("--cpu", action="store_true", help="time by the thread's own CPU time")
    parser.add_argument("--seconds", type=float, default=10, help="time limit of each search")
    # A tight limit keeps the search, and so the redrawing, going for the whole time.
    parser.add_argument("--limit", type=Limit.parse, default="+1%", help="as for nwfs solve")
    parser.add_argument("--size", type=int, nargs=2, default=[1920, 1040], metavar=("W", "H"))
    parser.add_argument("--tab", default="convergence", help="the tab shown under the chart")
    arguments = parser.parse_args()

    application = QApplication([])
    application.setOrganizationName("nwfs-benchmark")
    QStandardPaths.setTestModeEnabled(True)
    sys.setswitchinterval(switch_interval())
    with tempfile.TemporaryDirectory() as settings_folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings_folder)
        window = MainWindow(Document(Plan(random_instance(2, 2))))
        window.resize(*arguments.size)
        window.show()
        window.workspace.go_to(getattr(window, arguments.tab))
        window.solving.runner.prepare()
        wait_for(window.solving.runner.kernels_loaded)

        print(f"{window.width()} × {window.height()} on {application.platformName()}. Targets at")
        print(f"500 units: no stall over {LONGEST_STALL_MS} ms, {LEAST_FRAME_RATE} frames/s,")
        print(f"and each step of a drag within {LONGEST_DRAG_MS} ms.\n")
        print(
            f"| Plan | Longest stall | Stalls over {LONGEST_STALL_MS} ms "
            "| Panning, frames/s (slowest) | Zooming, frames/s (slowest) | Moving a job "
            "| Dragging (slowest) |"
        )
        print("|---" * 7 + "|")
        clock = time.thread_time if arguments.cpu else time.perf_counter
        lines = [random_instance(jobs, arguments.machines) for jobs in arguments.jobs]
        plans = [Plan(line, arguments.limit) for line in lines]
        for plan in [*plans, *(Plan(plant(units)) for units in arguments.units)]:
            plan = replace(plan, settings=replace(plan.settings, seconds=arguments.seconds))
            print("|", " | ".join(measure(window, plan, clock)), "|", flush=True)
        window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
