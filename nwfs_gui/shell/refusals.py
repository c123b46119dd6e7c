"""Keeps a refused value in sight once its tab is left, as the plan goes on without it."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from nwfs_gui.grid.strict import StrictModel
from nwfs_gui.shell.workspace import Workspace
from nwfs_gui.widgets.notice import Notice, Offer


class RefusalNotice(Notice):
    def __init__(self, workspace: Workspace, pages: Mapping[StrictModel, QWidget]) -> None:
        super().__init__(QCoreApplication.translate("Refusals", "A value that was not taken"))
        self._workspace, self._pages = workspace, pages
        workspace.data_tabs.currentChanged.connect(self._refresh)
        for model in pages:
            model.dataChanged.connect(self._refresh)

    def _refresh(self) -> None:
        tabs = self._workspace.data_tabs
        for model, page in self._pages.items():
            if model.why_refused and page is not tabs.currentWidget():
                text = self.tr("A value in the {tab} tab was not taken. {reason}")
                text = text.format(tab=tabs.tabText(tabs.indexOf(page)), reason=model.why_refused)
                show = Offer(self.tr("Show"), partial(self._workspace.go_to, page))
                self.say(text, "warning", show)
                return
        self.hide()
