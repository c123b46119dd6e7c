"""`nwfs-gui FILE --pdf OUT.pdf`: every section, with no window and no display."""

import os
import sys
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QGuiApplication

from nwfs_engine import InputError
from nwfs_gui.printing.options import SECTIONS, PrintOptions

_BAD_INPUT, _INTERRUPTED = 2, 130


def export_file(source: Path, target: Path) -> int:
    """Print the plan in `source` on the remembered paper, and return the exit status."""
    # Imported here to keep them out of the window's start.
    from nwfs_engine._files.reading import load
    from nwfs_gui.printing.output import PrintError, write_pdf
    from nwfs_gui.printing.printout import Printout
    from nwfs_gui.printing.renderer import Renderer

    try:
        loaded = load(source)
        if target.exists() and target.samefile(source):
            text = QCoreApplication.translate("Printing", 'The PDF would replace the plan "{0}".')
            raise PrintError(text.format(source))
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


def start_without_display() -> None:
    """Fonts need an application object, though no window is ever made."""
    if QGuiApplication.instance():
        return
    # A desktop's theme plug-in can end the process when it finds no display.
    os.environ.pop("QT_QPA_PLATFORMTHEME", None)
    # Offscreen, Qt finds no fonts on Windows, whose own platform needs no display anyway.
    platform = "windows" if sys.platform == "win32" else "offscreen"
    QGuiApplication(["nwfs-gui", "-platform", platform])
