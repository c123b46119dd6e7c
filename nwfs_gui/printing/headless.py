"""`nwfs-gui FILE --pdf OUT.pdf`: every section, with no window and no display."""

import os
import sys
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QGuiApplication

from nwfs_engine import InputError
from nwfs_gui.text.time_text import ensure_locale

_BAD_INPUT, _INTERRUPTED = 2, 130


def export_file(source: Path, target: Path) -> int:
    """Print the plan in `source` on the remembered paper, and return the exit status."""
    # Imported here to keep them out of the window's start.
    from nwfs_engine._files.reading import load
    from nwfs_gui.printing.options import SECTIONS, PrintOptions
    from nwfs_gui.printing.output import PrintError, write_pdf
    from nwfs_gui.printing.printout import Printout
    from nwfs_gui.printing.renderer import Renderer

    try:
        loaded = load(source)
        if _holds_other_work(target):
            text = QCoreApplication.translate("Printing", '"{0}" is not a PDF. Give another name.')
            raise PrintError(text.format(target))
        start_without_display()
        printout = Printout(source.stem, loaded.plan)
        write_pdf(Renderer(printout, replace(PrintOptions.load(), sections=SECTIONS)), target)
    except (InputError, PrintError, OSError) as error:
        print(error, file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    for remark in (*loaded.notes, *printout.warnings):
        print(remark, file=sys.stderr)
    return 0


def _holds_other_work(path: Path) -> bool:
    """A slip such as `--pdf plan.xlsx` must not cost a workbook."""
    if path.suffix.lower() == ".pdf" or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) not in (b"", b"%PDF")


def start_without_display() -> None:
    """Fonts need an application object, though no window is ever made."""
    if QGuiApplication.instance():
        return
    # A desktop's theme plug-in can end the process when it finds no display.
    os.environ.pop("QT_QPA_PLATFORMTHEME", None)
    # Offscreen, Qt finds no fonts on Windows, whose own platform needs no display anyway.
    platform = "windows" if sys.platform == "win32" else "offscreen"
    QGuiApplication(["nwfs-gui", "-platform", platform])
    ensure_locale()
