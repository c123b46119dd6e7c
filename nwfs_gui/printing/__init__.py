"""Shop-floor pages. One renderer serves the preview, the printer and PDF files.

Importing this package is cheap: the renderer and the dialogs load on first use.
"""

from nwfs_gui.printing.controller import PrintController
from nwfs_gui.printing.headless import export_file

__all__ = ["PrintController", "export_file"]
