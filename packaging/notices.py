"""The licences of everything that PyInstaller put into the application."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_LICENCES = Path(__file__).with_name("licences")
_INTRODUCTION = """\
NWFS Scheduler includes the software below, each part under its own licence.

Qt and Qt for Python (PySide6, Shiboken) are used unchanged under the GNU LGPL, version 3, whose
text is at the end. They are separate libraries in _internal, which you may replace with your own
builds. Their source code, with the notices of the code that Qt itself includes, is at
https://download.qt.io/official_releases/.
"""


def third_party_notices(sources: Iterable[str]) -> str:
    """`sources` are the paths of the bundled modules and libraries."""
    bundled = {Path(source) for source in sources}
    sections = [
        (f"Python {platform.python_version()}", _python_licence()),
        *map(_package_notice, [*_packages(bundled), distribution("pyinstaller")]),
        *_system_notices(bundled),
        *((path.stem, _read(path)) for path in sorted(_LICENCES.iterdir(), reverse=True)),
    ]
    rule = "=" * 79
    return _INTRODUCTION + "".join(f"\n{rule}\n{t}\n{rule}\n\n{text}\n" for t, text in sections)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python_licence() -> str:
    folder = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return _read(Path(folder) / "LICENSE.txt")


def _packages(bundled: set[Path]) -> list[Distribution]:
    used = {
        package.name: package
        for package in distributions()
        if package.name not in ("nwfs-scheduler", "pyinstaller")
        and any(Path(str(file.locate())) in bundled for file in package.files or ())
    }
    return [used[name] for name in sorted(used, key=str.lower)]


def _package_notice(package: Distribution) -> tuple[str, str]:
    texts = [
        _read(Path(str(file.locate())))
        for file in package.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
    ]
    declared = package.metadata.get("License-Expression") or package.metadata.get("License")
    if not texts and not declared:
        sys.exit(f"{package.name} states no licence, so it cannot be shipped.")
    return f"{package.name} {package.version}", "\n\n".join(texts) or f"Licence: {declared}"


def _system_notices(bundled: set[Path]) -> Iterator[tuple[str, str]]:
    """Libraries taken from the build computer. Only dpkg can say where their notices are."""
    python = (sys.prefix, sysconfig.get_path("stdlib"))
    libraries = sorted(
        path
        for path in bundled
        if re.search(r"\.(so|dll)\b", path.name, re.IGNORECASE)
        and not any(map(path.is_relative_to, python))
    )
    yield "System libraries", ", ".join(path.name for path in libraries)
    if shutil.which("dpkg-query"):
        search = ["dpkg-query", "--search", *(f"*/{path.name}" for path in libraries)]
        found = subprocess.run(search, capture_output=True, text=True).stdout
        for package in sorted({line.partition(":")[0] for line in found.splitlines()}):
            notice = Path("/usr/share/doc", package, "copyright")
            if notice.exists():
                yield package, _read(notice)
