"""The light and dark looks, and the menu that chooses between them."""

from string import Template

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QActionGroup, QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from nwfs_gui.look import colours

Role = QPalette.ColorRole

# Light, then dark.
_COLOURS = {
    (Role.Window,): ("#f3f4f6", "#1b1e23"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#24282f"),
    (Role.AlternateBase,): ("#f7f8fa", "#292e36"),
    (Role.Button,): ("#fbfbfc", "#323842"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#1d232b", "#e4e7ec"),
    (Role.PlaceholderText,): ("#646d7a", "#9aa3b0"),
    (Role.Highlight, Role.Accent): ("#1f66c9", "#3274d4"),
    (Role.HighlightedText, Role.BrightText): ("#ffffff", "#ffffff"),
    (Role.Link, Role.LinkVisited): ("#1a5bb5", "#7fb2ff"),
    (Role.Light,): ("#ffffff", "#454c58"),
    (Role.Midlight,): ("#e6e8ec", "#343a44"),
    (Role.Mid,): ("#d0d4db", "#424955"),
    (Role.Dark,): ("#9aa1ac", "#14161a"),
    (Role.Shadow,): ("#6b727d", "#0b0c0e"),
}

_STYLE_SHEET = Template("""
QMenuBar { background: $window; }
QMenuBar::item { padding: 4px 9px; background: transparent; }
QMenuBar::item:selected { background: $line; border-radius: 4px; }
QToolBar#main { border: none; background: $window; padding: 2px 6px; spacing: 4px; }
QToolBar#main::separator { background: $line; width: 1px; margin: 7px 4px; }
QSplitter::handle { background: transparent; }
QFrame#card, QTabWidget#tabs::pane {
    background: $base; border: 1px solid $line; border-radius: 6px; padding: 2px;
}
QTabWidget#tabs > QTabBar::tab {
    background: transparent; color: $muted; padding: 5px 11px; margin: 0 1px;
    border: none; border-bottom: 2px solid transparent;
}
QTabWidget#tabs > QTabBar::tab:hover { color: $text; }
QTabWidget#tabs > QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabWidget#tabs > QTabBar::tab:focus { background: $line; }
QHeaderView::section {
    background: $alternate; border: none; padding: 3px 6px;
    border-right: 1px solid $faint; border-bottom: 1px solid $line;
}
QHeaderView::section:checked { background: $line; }
QTableCornerButton::section { background: $alternate; border: none; }
QScrollBar { background: $base; border: none; }
QAbstractScrollArea::corner { background: $base; border: none; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $line; border-radius: 4px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover, QScrollBar::handle:pressed { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QAbstractItemView::indicator:unchecked {
    width: 12px; height: 12px; background: $base; border: 1px solid $muted; border-radius: 2px;
}
QFrame#plot { border: 1px solid transparent; border-radius: 4px; }
QFrame#plot:focus { border-color: $accent; }
QTableView#runs::item { padding: 0 4px; }
QTableView#runs::item:selected { background: $info_tint; color: $text; }
QToolBarExtension { background: $muted; border-radius: 3px; }
/* The stock icons on OK and Cancel clash with the window's own. */
QDialogButtonBox QPushButton { qproperty-icon: none; }
QStatusBar { color: $muted; }
QStatusBar::item { border: none; }
QPushButton#primary {
    background: $accent; color: white; font-weight: 600;
    border: 2px solid transparent; border-radius: 6px; padding: 4px 14px;
}
QPushButton#primary:hover { background: $accent_hover; }
QPushButton#primary:focus { border-color: $text; }
QPushButton#primary:disabled { background: $line; color: $muted; }
QProgressBar#thin { background: $faint; border: none; max-height: 3px; }
QProgressBar#thin::chunk { background: $accent; }
QLineEdit[tone="bad"] { border: 2px solid $bad; border-radius: 3px; background: $bad_tint; }
QLabel[tone="muted"] { color: $muted; }
""")
_TONE_RULES = Template("""
QLabel[tone="$tone"] { color: $ink; }
QLabel#badge[tone="$tone"], QFrame#notice[tone="$tone"] { background: $tint; border-radius: 6px; }
""")


def palette_for(dark: bool) -> QPalette:
    palette = QPalette()
    for roles, pair in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(pair[dark]))
    faded = colours.blend(palette.text().color(), palette.window().color(), 0.58)
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, faded)
    return palette


def tone_colours(palette: QPalette) -> dict[str, QColor]:
    """The ink of each value that a widget's "tone" property can have."""
    return {
        "good": colours.good(palette),
        "bad": colours.bad(palette),
        "warning": colours.warning(palette),
        "info": palette.link().color(),
        "muted": palette.placeholderText().color(),
    }


def set_tone(widget: QWidget, tone: str) -> None:
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def _style_sheet(palette: QPalette) -> str:
    base, accent = palette.base().color(), palette.accent().color()
    inks = tone_colours(palette)
    tints = {tone: colours.blend(base, ink, 0.13) for tone, ink in inks.items()}
    named = {
        "window": palette.window().color(),
        "base": base,
        "alternate": palette.alternateBase().color(),
        "text": palette.text().color(),
        "line": palette.mid().color(),
        "faint": palette.midlight().color(),
        "accent": accent,
        "accent_hover": accent.darker(115),
        "bad_tint": tints["bad"],
        "info_tint": tints["info"],
        **inks,
    }
    return _STYLE_SHEET.substitute({name: c.name() for name, c in named.items()}) + "".join(
        _TONE_RULES.substitute(tone=tone, ink=ink.name(), tint=tints[tone].name())
        for tone, ink in inks.items()
    )


class ThemeMenu(QMenu):
    """Applies the remembered theme to `window` at once, and follows the system's when asked to."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setTitle(self.tr("&Theme"))
        self._window = window
        self._choice = str(QSettings().value("window/theme", "system"))
        titles = {
            "system": self.tr("Same as the &System"),
            "light": self.tr("&Light"),
            "dark": self.tr("&Dark"),
        }
        group = QActionGroup(self)
        for choice, title in titles.items():
            action = group.addAction(title)
            action.setCheckable(True)
            action.setChecked(choice == self._choice)
            action.setData(choice)
        self.addActions(group.actions())
        group.triggered.connect(lambda action: self.choose(action.data()))
        # The native Windows styles ignore much of a palette.
        if QApplication.style().name() != "fusion":
            QApplication.setStyle("fusion")
        self._apply()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_scheme)

    def choose(self, choice: str) -> None:
        self._choice = choice
        QSettings().setValue("window/theme", choice)
        self._apply()

    def _apply(self) -> None:
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        # This colours the title bar too, where the platform allows.
        hints = QGuiApplication.styleHints()
        hints.setColorScheme(schemes.get(self._choice, Qt.ColorScheme.Unknown))
        self._follow_scheme()

    def _follow_scheme(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        palette = palette_for({"light": False, "dark": True}.get(self._choice, system_is_dark))
        # Widgets under a style sheet keep the palette they were polished with.
        self._window.setStyleSheet("")
        QApplication.setPalette(palette)
        # Fusion outlines a ticked box in a darker Window colour, which a dark theme would hide.
        outlined = QPalette(palette)
        outlined.setColor(Role.Window, palette.placeholderText().color().lighter(140))
        for kind in ("QCheckBox", "QRadioButton"):
            QApplication.setPalette(outlined, kind)  # type: ignore[arg-type]
        # Never on the application: any sheet there doubles the time to build the window.
        self._window.setStyleSheet(_style_sheet(palette))
