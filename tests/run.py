"""Runs the tests: python tests/run.py [pytest options]. The first run sets up .venv."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    sys.path[0] = str(ROOT)
    import bootstrap

    bootstrap.prepare("test")

    from nwfs_launch import start_problem

    pytest = [sys.executable, "-m", "pytest", *sys.argv[1:]]
    sys.exit(start_problem(with_window=False) or subprocess.call(pytest, cwd=ROOT))
