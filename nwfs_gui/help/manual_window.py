"""Shows the Markdown pages of the manual."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QMainWindow, QTextBrowser, QWidget

from nwfs_gui.look.icons import icon

_PAGE_WIDTH = 820
_MARGIN = 24


class ManualWindow(QMainWindow):
    def __init__(self, guide: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self._guide, self.browser = guide, _Browser()
        self.setWindowTitle(self.tr("Help"))
        self.browser.setAccessibleName(self.tr("Manual"))
        self.setCentralWidget(self.browser)
        bar = self.addToolBar(self.tr("Navigation"))
        bar.setObjectName("main")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        keys = QKeySequence.StandardKey
        back = bar.addAction(icon("back"), self.tr("Back"), self.browser.backward)
        forward = bar.addAction(icon("forward"), self.tr("Forward"), self.browser.forward)
        for action, key, available in (
            (back, keys.Back, self.browser.backwardAvailable),
            (forward, keys.Forward, self.browser.forwardAvailable),
        ):
            action.setShortcut(key)
            action.setEnabled(False)
            available.connect(action.setEnabled)
        bar.addAction(icon("home"), self.tr("Guide"), lambda: self.open_guide(""))
        self.addAction(self.tr("Close"), QKeySequence("Esc"), self.close)
        room = self.screen().availableSize() * 0.9
        self.resize(min(_PAGE_WIDTH + 3 * _MARGIN, room.width()), min(800, room.height()))

    def open_guide(self, section: str) -> None:
        if not self._guide.is_file():
            text = self.tr("The guide is not at {path}. Installing again restores it.")
            self.browser.setPlainText(text.format(path=self._guide))
            return
        url = QUrl.fromLocalFile(self._guide)
        if section:
            url.setFragment(section)
        self.browser.setSource(url)


class _Browser(QTextBrowser):
    """Adds what Qt's Markdown lacks: links to headings, spacing, and pictures that fit."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._page = QUrl()
        self.setFrameShape(QFrame.Shape.NoFrame)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.setFont(font)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._finish_page)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(self.source().resolved(QUrl(name)).toLocalFile())
        if image.width() > _PAGE_WIDTH:
            pixels = min(round(_PAGE_WIDTH * self.devicePixelRatio()), image.width())
            image = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(pixels / _PAGE_WIDTH)
        return image

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif Path(url.toLocalFile()).is_file() and url.fileName().endswith(".md"):
            self.setSource(url)

    def _finish_page(self, url: QUrl) -> None:
        page = url.adjusted(
            QUrl.ComponentFormattingOption(QUrl.UrlFormattingOption.RemoveFragment.value)
        )
        if page != self._page:
            self._page = page
            self._format()
        if url.hasFragment():
            self.scrollToAnchor(url.fragment())

    def _format(self) -> None:
        document = self.document()
        document.setDocumentMargin(_MARGIN)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setBorderCollapse(True)
                table.setBorder(1)
                table.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                table.setBorderBrush(self.palette().mid())
                table.setCellPadding(5)
                table.setTopMargin(6)
                table.setBottomMargin(10)
                frame.setFormat(table)
        # Qt leaves the backslash of a bar that is escaped in a table's code.
        while not (escaped := document.find("\\|")).isNull():
            escaped.insertText("|")
        block = document.firstBlock()
        while block.isValid():
            if block.blockFormat().headingLevel():
                _format_heading(block)
            block = block.next()


def _format_heading(block: QTextBlock) -> None:
    cursor = QTextCursor(block)
    spacing = block.blockFormat()
    spacing.setTopMargin(22)
    spacing.setBottomMargin(6)
    cursor.setBlockFormat(spacing)
    anchor = QTextCharFormat()
    anchor.setAnchor(True)
    # The name that Markdown sites give a heading.
    anchor.setAnchorNames([re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-")])
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    cursor.mergeCharFormat(anchor)
