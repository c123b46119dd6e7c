"""How far the search under way has come."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from nwfs_gui.solving.runner import Runner
from nwfs_gui.solving.searches import Comparison, TradeoffSearch
from nwfs_gui.text.result_text import solver_name
from nwfs_gui.text.time_text import number_text
from nwfs_gui.widgets.labels import plain_label

_STEPS = 200


class SearchProgress(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self._compiled: tuple[int, int] | None = None
        self.label = plain_label(tone="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setObjectName("thin")
        self._bar.setAccessibleName(self.tr("Progress of the search"))
        self._bar.setFixedWidth(160)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 8, 0)
        row.addStretch()
        row.addWidget(self.label)
        row.addWidget(self._bar)
        runner.state_changed.connect(self._refresh)
        runner.ticked.connect(self._refresh)
        runner.compiling_changed.connect(self._note_compiling)
        self._refresh()

    def _note_compiling(self, progress: tuple[int, int] | None) -> None:
        self._compiled = progress

    def _refresh(self) -> None:
        search, elapsed = self._runner.search, self._runner.elapsed
        self._bar.setVisible(search is not None)
        if search is None:
            self.label.clear()
            return
        if elapsed is None:
            self.label.setText(self.tr("Preparing the solver…"))
            done, steps = self._compiled or (0, 0)
            self._bar.setRange(0, steps)
            self._bar.setValue(done)
            return
        allowed = search.plan.settings.seconds
        self._bar.setRange(0, _STEPS)
        self._bar.setValue(int(_STEPS * min(elapsed / allowed, 1)))
        if isinstance(search, Comparison):
            text = self.tr("Comparing: {method}").format(
                method=solver_name(search.current.plan.settings.solver)
            )
        elif isinstance(search, TradeoffSearch):
            text = self.tr("Trade-off: {elapsed} of {allowed} s")
        else:
            text = self.tr("Searching: {elapsed} of {allowed} s")
        whole_seconds = number_text(int(min(elapsed, allowed)))
        self.label.setText(text.format(elapsed=whole_seconds, allowed=number_text(allowed)))
