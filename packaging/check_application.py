"""Checks dist/nwfs-scheduler in another place, read-only: python packaging/check_application.py"""

import shutil
import stat
import sys
import tempfile
import time
from pathlib import Path

from trial import ROOT, Trial, require

BUILT = ROOT / "dist/nwfs-scheduler"
_WINDOW_SECONDS, _COMPILING_SECONDS = 15, 300


def stamps(folder: Path, pattern: str) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern)}


def set_writable(folder: Path, writable: bool) -> None:
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            mode = stat.S_IMODE(path.stat().st_mode)
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def cached(trial: Trial) -> dict[Path, int]:
    """A kernel that is compiled again becomes another file under the same name."""
    return {path: path.stat().st_ino for path in trial.cache.rglob("*.kernel")}


def window_compiles(trial: Trial, patience: float) -> bool:
    end = time.perf_counter() + patience
    with trial.start("nwfs-gui") as window:
        try:
            while not cached(trial) and time.perf_counter() < end:
                if window.poll() is not None:
                    sys.exit(f"FAILED: the window ended with status {window.returncode}")
                time.sleep(0.1)
        finally:
            window.kill()
    return bool(cached(trial))


def check(application: Path, home: Path) -> None:
    untouched = stamps(application, "*")
    trial = Trial(application, home, unprivileged=True)
    bakery = application / "examples/bakery.xlsx"

    if (application / "_internal/kernels").is_dir():
        require(not window_compiles(trial, _WINDOW_SECONDS), "the window compiles nothing")
        for example in sorted(bakery.parent.iterdir()):
            trial.solve_and_print(example)
        require(not cached(trial), "nor does nwfs")
        trial.environment.update(NUMBA_CPU_NAME="x86-64-v2", NUMBA_CPU_FEATURES="-avx")
    require(window_compiles(trial, _COMPILING_SECONDS), "on another processor the window compiles")
    begun = cached(trial)
    trial.solve_and_print(bakery)
    compiled = cached(trial)
    require(begun.items() <= compiled.items(), "nwfs uses what the window compiled")
    trial.run("nwfs", "solve", bakery)
    require(cached(trial) == compiled, "a second start there compiles nothing")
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
