"""Checks dist/nwfs-scheduler in another place, read-only: python packaging/check_application.py"""

import shutil
import stat
import sys
import tempfile
import time
from pathlib import Path

from trial import ROOT, Trial, require

BUILT = ROOT / "dist/nwfs-scheduler"
_COMPILING_SECONDS = 300


def stamps(folder: Path, pattern: str) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern)}


def set_writable(folder: Path, writable: bool) -> None:
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            mode = stat.S_IMODE(path.stat().st_mode)
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def open_window(trial: Trial) -> float:
    """Seconds until the window has its solver, which it shows by touching a marker in the cache."""
    before, started = stamps(trial.cache, "ready"), time.perf_counter()
    with trial.start("nwfs-gui") as window:
        try:
            while stamps(trial.cache, "ready") == before:
                if window.poll() is not None or time.perf_counter() - started > _COMPILING_SECONDS:
                    sys.exit("FAILED: the window did not get ready to solve")
                time.sleep(0.1)
        finally:
            window.kill()
    return time.perf_counter() - started


def check(application: Path, home: Path) -> None:
    untouched = stamps(application, "*")
    trial = Trial(application, home, unprivileged=True)
    bakery = application / "examples/bakery.xlsx"

    first = open_window(trial)
    trial.solve_and_print(bakery)
    compiled = stamps(trial.cache, "*.nb[ci]")
    require(compiled, f"the first start compiles into the user's cache ({first:.1f} s)")
    second = open_window(trial)
    trial.run("nwfs", "solve", bakery)
    same = stamps(trial.cache, "*.nb[ci]") == compiled
    require(same, f"the second start compiles nothing ({second:.1f} s until ready to solve)")
    require(stamps(application, "*") == untouched, "the application's folder is unchanged")

    notices = (application / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    named = all(name in notices for name in ("numba", "numpy", "xlrd", "PySide6", "LGPL-3.0"))
    require(named, "the notices name the dependencies")
    require((application / "_internal/docs/guide.md").is_file(), "the guide is included")


def main() -> None:
    if not BUILT.is_dir():
        sys.exit("Build the application first: python packaging/build.py")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        scratch.chmod(0o755)
        application = shutil.copytree(BUILT, scratch / "Zakład 2/NWFS Scheduler", symlinks=True)
        set_writable(application, False)
        try:
            check(application, scratch / "home")
        finally:
            set_writable(application, True)


if __name__ == "__main__":
    main()
