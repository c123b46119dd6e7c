"""The first start on a new computer: open a plan in the real window and press Solve at once.

    python benchmarks/first_start.py [FILE ...]

Each file (by default, each example) gets a new process and an empty kernel cache. Times count from
the start of that process. Needs a display, or QT_QPA_PLATFORM=offscreen.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_SECONDS = 8


def main() -> None:
    from nwfs_engine._resources import examples

    print(f"| Plan | First schedule | At {TARGET_SECONDS} s | All compiled | Solved | In the end |")
    print("|---" * 6 + "|", flush=True)
    for path in sys.argv[1:] or examples().values():
        with tempfile.TemporaryDirectory() as home:
            command = [sys.executable, __file__, "--measure", str(time.time()), home, path]
            subprocess.run(command, env=os.environ | {"NWFS_CACHE_DIR": home}, check=True)


def measure(began: float, home: str, path: Path) -> None:
    from PySide6.QtCore import QSettings, QStandardPaths, QTimer

    from nwfs_gui import app
    from nwfs_gui.shell.main_window import MainWindow

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
    QStandardPaths.writableLocation = lambda kind: str(Path(home, kind.name))
    start, moments, on_target = MainWindow.start, {}, [None]

    def watch(window: MainWindow) -> None:
        now, runner, live = time.time() - began, window.solving.runner, window.document.live
        if live or not runner.search:
            moments.setdefault("first", now)
        if runner.elapsed is not None or not runner.search:
            moments.setdefault("compiled", now)
        if live and now <= TARGET_SECONDS:
            on_target[0] = live.schedule
        if not runner.search and window.isVisible():
            final = window.document.plan.schedule
            early = final if now <= TARGET_SECONDS else on_target[0]
            print(
                f"| {path.stem} | {moments['first']:.1f} s | {figures(early)}",
                f"| {moments['compiled']:.1f} s | {now:.1f} s | {figures(final)} |",
            )
            window.document.undo_stack.setClean()
            window.close()

    def start_and_solve(window: MainWindow, file: Path) -> None:
        start(window, file)
        window.solving.solve.trigger()
        timer = QTimer(window, interval=50)
        timer.timeout.connect(lambda: watch(window))
        timer.start()

    MainWindow.start = start_and_solve
    app.main([str(path)])


def figures(schedule) -> str:
    if schedule is None:
        return "nothing"
    lateness = f", lateness {schedule.total_lateness:g}" if schedule.instance.steered else ""
    return f"makespan {schedule.makespan:g}{lateness}"


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        measure(float(sys.argv[2]), sys.argv[3], Path(sys.argv[4]))
    else:
        main()
