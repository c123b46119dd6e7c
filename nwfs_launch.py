"""Starts both programs, and checks for the Linux libraries that Qt needs and pip cannot install.

It lies outside nwfs_gui because importing that package loads Qt, which fails without them.
"""

import ctypes
import os
import shutil
import sys
from pathlib import Path

# Each library with its Debian package.
ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FOR_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_WITHOUT_WINDOW = ("--pdf", "--help", "-h", "--version")
_FAILED_TO_PRINT = 2


def main() -> int:
    with_window = not any(word.partition("=")[0] in _WITHOUT_WINDOW for word in sys.argv[1:])
    if problem := start_problem(with_window):
        print(problem, file=sys.stderr)
        return 1
    # Nothing here multiplies matrices, and starting numpy's threads for that delays the window.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from nwfs_gui import app

    return app.main()


def command() -> int:
    """`nwfs`. It is given its way to print here, because the engine never imports Qt."""
    from nwfs_engine import _cli

    return _cli.main(print_pdf=_print_pdf)


def _print_pdf(source: Path, target: Path) -> int:
    if problem := start_problem(with_window=False):
        print(problem, file=sys.stderr)
        return _FAILED_TO_PRINT
    from nwfs_gui import app

    return app.print_to_pdf(source, target)


def start_problem(with_window: bool) -> str | None:
    """Why Qt cannot start on this computer and what to do about it; None if it can."""
    if sys.platform != "linux":
        return None
    platform = _qt_platform() if with_window else "offscreen"
    needed = ALWAYS | FOR_X11 if platform == "xcb" else ALWAYS
    if missing := {name: package for name, package in needed.items() if not _loads(name)}:
        return f"Qt needs system libraries that are missing. {_advice(missing)}"
    if platform is None:
        return "There is no display to open the window on. The nwfs command works without one."
    return None


def _qt_platform() -> str | None:
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return chosen
    if os.environ.get("WAYLAND_DISPLAY"):
        return "wayland"
    return "xcb" if os.environ.get("DISPLAY") else None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _advice(missing: dict[str, str]) -> str:
    if shutil.which("apt-get"):
        return f"Install them with:\n\n    sudo apt-get install {' '.join(missing.values())}\n"
    # RPM tools find a package by the library that it provides.
    provided = " ".join(f"'{library}()(64bit)'" for library in missing)
    for tool in ("dnf", "zypper"):
        if shutil.which(tool):
            return f"Install them with:\n\n    sudo {tool} install {provided}\n"
    return f"Install the packages that provide: {', '.join(missing)}"
