"""Builds the wheel, installs it in a clean environment and uses it outside the checkout."""

import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from trial import ROOT, Trial, require

_LOCATE = """
from nwfs_engine._resources import ICON, examples
from nwfs_gui.help.menu import find_guide
import nwfs_gui.shell.main_window
print(ICON, find_guide(), *examples().values(), sep="\\n")
"""


def main(scratch: Path) -> None:
    # setuptools reuses build/, so a module deleted from the checkout could linger in the wheel.
    leftovers = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__")
    source = shutil.copytree(ROOT, scratch / "source", ignore=leftovers)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, source], check=True)
    shutil.rmtree(source)
    (wheel,) = scratch.glob("*.whl")

    environment = scratch / "environment"
    venv.create(environment, with_pip=True)
    programs = environment / ("Scripts" if sys.platform == "win32" else "bin")
    subprocess.run([programs / "python", *pip[1:], "install", "--no-compile", wheel], check=True)

    trial = Trial(programs, scratch / "home")
    files = [Path(line) for line in trial.run("python", "-X", "utf8", "-c", _LOCATE).splitlines()]
    shipped = all(path.is_file() and path.is_relative_to(environment) for path in files)
    require(shipped, f"the wheel holds {', '.join(path.name for path in files)}")
    _, guide, bakery, *_ = files
    pictures = {path.name for path in (ROOT / "docs/images").iterdir()}
    require(pictures == {p.name for p in guide.parent.glob("images/*")}, "and the manual's images")
    trial.solve_and_print(bakery)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder).resolve())
