"""The Dominance tab, and the swap that it offers."""

from html import escape

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine import Schedule
from nwfs_engine._dominance import Swap
from nwfs_gui.document import Document, Selection
from nwfs_gui.panels.dominance.analyst import Analyst, Findings
from nwfs_gui.panels.dominance.browser import PairBrowser
from nwfs_gui.panels.dominance.listing import Listing, gain
from nwfs_gui.panels.dominance.models import RULE_COLOURS
from nwfs_gui.panels.dominance.wording import DominanceWording
from nwfs_gui.widgets.buttons import view_button
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.notice import Notice, Offer

# An answer that comes sooner replaces the old one without a flicker.
_PATIENCE_MILLISECONDS = 250


class DominancePanel(QWidget):
    """`flagged_changed` gives each position whose job is better swapped with the next one.

    The chart shows those at all times, so they are kept up while the tab is hidden. The far
    costlier search for every pair waits until it is shown.
    """

    flagged_changed = Signal(object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._asked: tuple[Schedule, bool] | None = None
        self._findings: Findings | None = None
        self._flagged: tuple[int, ...] = ()
        self._wording = DominanceWording(self)
        self._analyst = Analyst(self)
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MILLISECONDS)

        self.browser = PairBrowser(self._wording)
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.scope = plain_label(tone="muted", wrap=True)
        self.notice = plain_label(wrap=True)
        self.swap_offer = Notice(self.tr("A pair the wrong way round"), closable=False)
        self.list_button = view_button(self.tr("List"))
        self.map_button = view_button(self.tr("Map"))
        self._heading, self._pages = QWidget(), QStackedWidget()
        self._lay_out()
        self._show_notice(self.tr("Comparing the jobs…"))

        self._analyst.finished.connect(self._on_findings)
        self._patience.timeout.connect(self._on_slow_answer)
        self.browser.picked.connect(self._on_picked)
        self.map_button.toggled.connect(self.browser.show_map)
        document.shown_changed.connect(self._refresh)
        document.replaced.connect(self.browser.forget_choice)
        document.selection_changed.connect(self._mark_selection)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()
        self._mark_selection()

    def _lay_out(self) -> None:
        self.setAccessibleName(self.tr("Dominance"))
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setContentsMargins(40, 0, 40, 0)
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self.browser)

        heading = QHBoxLayout(self._heading)
        heading.setContentsMargins(2, 0, 0, 0)
        heading.setSpacing(2)
        heading.addWidget(self.legend, 1)
        heading.addWidget(self.list_button)
        heading.addWidget(self.map_button)
        self.list_button.setChecked(True)
        self.map_button.setToolTip(
            self.tr("The job of a row may go directly before the job of a marked column")
        )

        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.setSpacing(3)
        layout.addWidget(self.swap_offer)
        layout.addWidget(self._heading)
        layout.addWidget(self._pages, 1)
        layout.addWidget(self.scope)

    def _refresh(self) -> None:
        schedule, with_pairs = self._document.plan.current, self.isVisible()
        asked = self._asked
        if reason := schedule.instance.why_not_plain:
            self._analyst.cancel()
            self._patience.stop()
            self._asked = self._findings = None
            self._show_notice(self._wording.switched_off(reason))
            self.swap_offer.hide()
        elif asked is None or asked[0] is not schedule or (with_pairs and not asked[1]):
            self._asked = schedule, with_pairs
            self._analyst.request(schedule, with_pairs)
            self._patience.start()
        self._show_swap()

    def _on_slow_answer(self) -> None:
        self._show_notice(self.tr("Comparing the jobs…"))
        self.swap_offer.hide()

    def _on_findings(self, findings: Findings) -> None:
        self._patience.stop()
        self._findings = findings
        if findings.listing:
            self._show_listing(findings.listing)
        else:
            self._show_notice(self.tr("Comparing the jobs…"))
        self._show_swap()

    def _show_listing(self, listing: Listing) -> None:
        self.browser.show_listing(listing)
        self._mark_selection()
        if len(listing.entries):
            self._pages.setCurrentWidget(self.browser)
            self._heading.show()
        else:
            self._show_notice(self._wording.nothing_flagged(listing))
        keys = (
            f'<span style="color: {RULE_COLOURS[rule].name()}">■</span> {escape(text)}'
            for rule, text in self._wording.counts(listing).items()
        )
        self.legend.setText(("&nbsp;" * 6).join(keys))
        self.scope.setText(self._wording.scope(listing.found.instance))
        self.scope.setVisible(bool(self.scope.text()))

    def _show_notice(self, text: str) -> None:
        self.notice.setText(text)
        self._pages.setCurrentWidget(self.notice)
        self._heading.hide()
        self.scope.hide()

    def _current_findings(self) -> Findings | None:
        """None while an answer is awaited, or the chart shows a running search instead."""
        findings = self._findings
        return findings if findings and findings.schedule is self._document.shown else None

    def _offered_swap(self) -> Swap | None:
        """That of the chosen pair, or else the one that gains most."""
        findings = self._current_findings()
        if findings is None:
            return None
        best = max(findings.swaps, key=gain, default=None)
        if findings.listing and self.browser.entry is not None:
            return findings.listing.swaps.get(self.browser.entry, best)
        return best

    def _show_swap(self) -> None:
        findings, swap = self._current_findings(), self._offered_swap()
        if findings and swap:
            text = self._wording.swap(findings.schedule, swap, len(findings.swaps))
            self.swap_offer.say(text, "warning", Offer(self.tr("Swap them"), self._swap))
        # The bar stays while the next answer is awaited, so that its button keeps the focus.
        if findings or self._document.live:
            self.swap_offer.setVisible(swap is not None)
        flagged = tuple(swap.position for swap in findings.swaps) if findings else ()
        if flagged != self._flagged:
            self._flagged = flagged
            self.flagged_changed.emit(flagged)

    def _swap(self) -> None:
        if swap := self._offered_swap():
            plan = self._document.plan
            swapped = plan.current.moved(swap.position, swap.position + 1)
            self._document.choose(self.tr("Swap jobs"), plan.with_schedule(swapped))

    def _on_picked(self) -> None:
        listing, rows = self.browser.listing, self.browser.chosen_rows()
        if rows and listing and listing.found.instance is self._document.plan.instance:
            self._document.select(Selection(rows[0]))
        self._show_swap()

    def _mark_selection(self) -> None:
        if self.isVisible():
            selection = self._document.selection
            self.browser.mark_job(selection.row if selection else None)
            self._show_swap()
