# The one-folder application, for Linux and Windows. Build it with packaging/build.py.
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata
from PySide6.QtGui import QImage

HERE = Path(SPECPATH)
ROOT = HERE.parent
sys.path[:0] = [str(HERE), str(ROOT)]

from notices import third_party_notices
from shipped_kernels import compile_for_shipping

from nwfs_engine._resources import ICON, examples

# Optional imports of the dependencies, which the product never reaches.
UNUSED_MODULES = [
    *("IPython", "PIL", "_pytest", "hypothesis", "lxml", "matplotlib", "mypy", "pandas", "pytest"),
    *("readline", "scipy", "setuptools", "tkinter", "pyqtgraph.examples", "pyqtgraph.opengl"),
    # The kernels run on plain threads, and these two need libraries of their own.
    *("numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
]

analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    datas=[
        (ICON, ICON.parent.relative_to(ROOT)),
        *((path, path.parent.relative_to(ROOT)) for path in examples().values()),
        (ROOT / "docs", "docs"),
        *((path, "kernels") for path in compile_for_shipping(Path(workpath))),
        *copy_metadata("nwfs-scheduler"),
    ],
    # Imported by name: time zones where the system has none, rehearsals, and what doors put off.
    hiddenimports=["tzdata", *collect_submodules("nwfs_engine"), *collect_submodules("nwfs_gui")],
    excludes=UNUSED_MODULES,
)

windows_icon = Path(workpath) / "icon.ico"
if not QImage(str(ICON)).save(str(windows_icon)):
    sys.exit(f"{ICON} could not be converted to {windows_icon}.")

modules = PYZ(analysis.pure)
programs = [
    EXE(
        modules,
        analysis.scripts,
        name=name,
        console=console,
        icon=str(windows_icon) if sys.platform == "win32" else None,
        exclude_binaries=True,
        upx=False,
    )
    for name, console in (("nwfs-gui", False), ("nwfs", True))
]
application = COLLECT(*programs, analysis.binaries, analysis.datas, name="nwfs-scheduler")

# What users should see goes beside the programs; PyInstaller puts all else in _internal.
folder = Path(application.name)
shutil.copytree(ROOT / "resources/examples", folder / "examples")
shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
sources = [source for _, source, _ in (*analysis.pure, *analysis.binaries) if source]
(folder / "THIRD-PARTY-NOTICES.txt").write_text(third_party_notices(sources), encoding="utf-8")
if sys.platform == "linux":
    shutil.copytree(HERE / "linux", folder, dirs_exist_ok=True)
    shutil.copy(ICON, folder / "nwfs-scheduler.svg")
