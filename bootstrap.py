"""Makes .venv, installs what it lacks and restarts the calling script inside it.

This runs on a bare Python, so it uses the standard library only, and syntax that an old Python can
read far enough to say that it is too old.
"""

import os
import re
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
OLDEST_PYTHON = (3, 11)
VERSION = "{}.{}".format(*sys.version_info)


def prepare(*extras: str) -> None:
    """Returns only inside .venv, with the project and its `extras` installed."""
    if Path(sys.prefix).resolve() != VENV.resolve():
        if not _is_usable():
            _create()
        _restart()
    missing = _missing(extras)
    if missing:
        _install(extras, missing)
        # A fresh interpreter sees the paths that pip has just added.
        _restart()


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _is_usable() -> bool:
    """On Windows python.exe is only a launcher, which stays when its Python is removed."""
    try:
        probe = [str(PYTHON), "-I", "-S", "-c", ""]
        starts = subprocess.run(probe, input=b"", capture_output=True).returncode == 0
    except OSError:
        return False
    return starts and (VENV / "pyvenv.cfg").exists()


def _create() -> None:
    import venv

    if sys.version_info < OLDEST_PYTHON:
        needed = "{}.{}".format(*OLDEST_PYTHON)
        sys.exit(f"NWFS Scheduler needs Python {needed} or newer; this is Python {VERSION}.")
    _say(f"Making a private Python environment in {VENV}")
    try:
        # A Python that has been removed leaves dead links, so what is there is cleared.
        venv.create(VENV, clear=True, symlinks=sys.platform != "win32")
    except OSError as error:
        sys.exit(f"That failed: {error}. Copy the project to a folder that you can write to.")


def _restart() -> None:
    command = [str(PYTHON), *sys.argv]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # On Windows exec neither waits nor quotes. Ctrl-C reaches the child too, which decides.
    child = subprocess.Popen(command)
    while child.returncode is None:
        try:
            child.wait()
        except KeyboardInterrupt:
            continue
    sys.exit(child.returncode)


def _missing(extras: "tuple[str, ...]") -> "list[str]":
    """The requirements that .venv does not meet. Asking pip would add a second to every start."""
    import tomllib
    from importlib.metadata import distributions

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [project["name"], *project["dependencies"]]
    for extra in extras:
        wanted += project["optional-dependencies"][extra]

    def is_met(requirement: str) -> bool:
        name, _, versions = requirement.partition(">=")
        oldest, _, too_new = map(_numbers, versions.partition(",<"))
        found = distributions(name=name, path=[sysconfig.get_path("purelib")])
        installed = (_numbers(package.version) for package in found)
        return any(oldest <= have and (not too_new or have < too_new) for have in installed)

    return [requirement for requirement in wanted if not is_met(requirement)]


def _numbers(version: str) -> "list[int]":
    return [int(number) for number in re.findall(r"\d+", version)]


def _install(extras: "tuple[str, ...]", missing: "list[str]") -> None:
    _say(f"Installing {', '.join(missing)}\nThis happens once, and can take a few minutes.")
    if not find_spec("pip") and not _run_module("ensurepip", "--default-pip"):
        sys.exit(
            "This Python comes without pip. On Debian or Ubuntu, first run:\n\n"
            f"    sudo apt-get install python{VERSION}-venv\n"
        )
    target = f".[{','.join(extras)}]" if extras else "."
    if not _run_module("pip", "install", "--disable-pip-version-check", "--editable", target):
        sys.exit("The installation failed; pip says why above. Check the network and try again.")
    still_missing = _missing(extras)
    if still_missing:
        sys.exit(f"pip left out {', '.join(still_missing)}. Delete {VENV} and try again.")
    # pip skips this for an editable install, and the window would then be slow to appear.
    _run_module("compileall", "-q", "nwfs_engine", "nwfs_gui")


def _run_module(*words: str) -> bool:
    """Whether it succeeded. It reports on standard error, to keep the script's own output clean."""
    return subprocess.call([str(PYTHON), "-m", *words], cwd=ROOT, stdout=sys.stderr) == 0
