"""Running an installed copy of the product as a new user would, away from the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from pypdf import PdfReader

ROOT = Path(__file__).resolve().parent.parent
_PATIENCE_SECONDS = 300
_NOBODY = 65534


def require(condition: object, expectation: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {expectation}")
    print(f"ok: {expectation}", flush=True)


class Trial:
    """The programs in `programs`, run in the empty folder `home` with no settings or cache.

    With `unprivileged`, root runs them as nobody, to whom read-only means something.
    """

    def __init__(self, programs: Path, home: Path, unprivileged: bool = False) -> None:
        self.programs, self.home, self.cache = programs, home, home / "cache"
        home.mkdir()
        ours = ("PYTHON", "VIRTUAL_ENV", "XDG_", "NUMBA_", "QT_")
        environment = {name: text for name, text in os.environ.items() if not name.startswith(ours)}
        environment.update(HOME=str(home), NWFS_CACHE_DIR=str(self.cache))
        environment.update(QT_QPA_PLATFORM="offscreen")
        self.environment = environment
        self._options: dict[str, Any] = {"cwd": home, "env": environment}
        if unprivileged and sys.platform != "win32" and os.geteuid() == 0:
            os.chown(home, _NOBODY, _NOBODY)
            self._options.update(user=_NOBODY, group=_NOBODY, extra_groups=[])

    def start(self, program: str, *words: object) -> subprocess.Popen[str]:
        command = [str(word) for word in (self.programs / program, *words)]
        return subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **self._options)

    def run(self, program: str, *words: object) -> str:
        with self.start(program, *words) as process:
            try:
                output, _ = process.communicate(timeout=_PATIENCE_SECONDS)
            finally:
                process.kill()
        if process.returncode:
            sys.exit(f"FAILED: {process.args} ended with status {process.returncode}")
        return output

    def solve_and_print(self, workbook: Path) -> None:
        answer = json.loads(self.run("nwfs", "solve", workbook, "--json", "--output", "plan.xlsx"))
        solved = answer["status"] in ("optimal", "feasible")
        require(solved, f"nwfs solves {workbook.name} ({answer['status']}, {answer['makespan']})")
        self.run("nwfs-gui", "plan.xlsx", "--pdf", "window.pdf")
        require((self.home / "window.pdf").is_file(), "nwfs-gui writes a PDF")
        self.run("nwfs", "print", "plan.xlsx", "--pdf", "plan.pdf")
        pages = PdfReader(self.home / "plan.pdf").pages
        text = " ".join(" ".join(page.extract_text() for page in pages).split())
        printed = all(step["job"] in text for step in answer["sequence"])
        require(printed, f"nwfs prints every job, on {len(pages)} pages")
