"""Runs the tests: python tests/run.py [pytest options]. The first run sets up .venv."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    sys.path[0] = str(ROOT)
    import bootstrap

    bootstrap.prepare("test")

    from nwfs_launch import start_problem

    if sys.platform == "win32":
        # The tests draw offscreen, where Qt does not look for the system's fonts.
        os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
    pytest = [sys.executable, "-m", "pytest", *sys.argv[1:]]
    sys.exit(start_problem(with_window=False) or subprocess.call(pytest, cwd=ROOT))
