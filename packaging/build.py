"""Builds the application for this platform into dist/nwfs-scheduler: python packaging/build.py"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    sys.path[0] = str(ROOT)
    import bootstrap

    bootstrap.prepare("package")

    from nwfs_launch import start_problem

    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "packaging/nwfs.spec"]
    sys.exit(start_problem(with_window=False) or subprocess.call(command, cwd=ROOT))
