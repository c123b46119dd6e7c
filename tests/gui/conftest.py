import pytest
from PySide6.QtCore import QLocale, QSettings, QStandardPaths

from nwfs_gui.look.colours import forget_product_colours


@pytest.fixture(autouse=True)
def private_user_folders(qapp, tmp_path_factory, monkeypatch):
    """Every test starts as a new user, and never touches the real one's settings or autosaves."""
    home = tmp_path_factory.mktemp("home")
    qapp.setOrganizationName("NWFS tests")
    qapp.setApplicationName("NWFS Scheduler")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    # Qt's own test mode shares one folder between tests, and between test runs at the same time.
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda kind: str(home / kind.name))
    QLocale.setDefault(QLocale("en_GB"))
    forget_product_colours()


@pytest.fixture
def scheduler(qtbot, monkeypatch, qapp):
    """A user in front of the whole window."""
    from tests.gui.scheduler import Scheduler

    palette = qapp.palette()
    user = Scheduler(qtbot, monkeypatch)
    yield user
    user.leave()
    qapp.styleHints().unsetColorScheme()
    qapp.setPalette(palette)
