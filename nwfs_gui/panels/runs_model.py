"""The table of runs."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from nwfs_engine import Instance, PaperParameters, Result
from nwfs_engine._model import percent_above_best
from nwfs_gui.solving.history import Run
from nwfs_gui.text.result_text import seconds_text, solver_name, verdict_text
from nwfs_gui.text.time_text import duration_text, exact_text, number_text

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
# Okabe and Ito's colours, with the yellow darkened to show as a thin line on white.
_LINES = ("#2b8cd6", "#e69f00", "#009e73", "#cc79a7", "#56c4e9", "#d55e00", "#a9a013", "#8c939d")
_FIGURE_COLUMNS = (1, 2, 3, 4, 6)
LATENESS_COLUMN = 1


def run_colour(run: Run) -> QColor:
    return QColor(_LINES[(run.number - 1) % len(_LINES)])


class RunsModel(QAbstractTableModel):
    """Runs on data other than `instance` are greyed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.runs: list[Run] = []
        self._instance: Instance | None = None
        self._texts: list[tuple[str, ...]] = []
        self._titles = (
            self.tr("Run"),
            self.tr("Lateness"),
            self.tr("Makespan"),
            self.tr("Mean"),
            self.tr("Limit"),
            self.tr("Result"),
            self.tr("Took"),
            self.tr("Settings"),
        )

    def show(self, runs: list[Run], instance: Instance) -> None:
        self.beginResetModel()
        self.runs, self._instance = list(runs), instance
        self._texts = [self._cells(run) for run in runs]
        self.endResetModel()

    def is_current(self, run: Run) -> bool:
        return run.plan.instance is self._instance

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.runs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return self._titles[section]
        return _alignment(section) if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        run, column = self.runs[index.row()], index.column()
        if role == Role.DisplayRole:
            return self._texts[index.row()][column]
        if role == Role.ToolTipRole:
            return self._tip(run)
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.DecorationRole and column == 0 and self.is_current(run):
            return run_colour(run)
        if role == Role.ForegroundRole and not self.is_current(run):
            return QApplication.palette().placeholderText()
        return None

    def _cells(self, run: Run) -> tuple[str, ...]:
        assert run.result
        result, instance = run.result, run.plan.instance
        limit = result.max_mct
        return (
            f"{run.number}  {solver_name(run.plan.settings.solver)}",
            duration_text(instance, result.schedule.total_lateness),
            duration_text(instance, result.schedule.makespan),
            duration_text(instance, result.schedule.mean_completion_time),
            self.tr("None") if limit is None else duration_text(instance, limit),
            self._standing(result) if self.is_current(run) else self.tr("Earlier data"),
            seconds_text(result.seconds),
            self._settings(run),
        )

    def _standing(self, result: Result) -> str:
        """The solver's own claim, or else how the result compares with the other runs."""
        is_steered = result.schedule.instance.steered
        if result.status != "feasible" or result.gap is not None or is_steered:
            return verdict_text(result, brief=True)
        rivals = (run.result for run in self.runs if run.result and self.is_current(run))
        excess = percent_above_best(result, rivals)
        if excess is None:
            return self.tr("Best so far")
        return self.tr("{percent}% longer").format(percent=number_text(max(excess, 0.01), 2))

    def _tip(self, run: Run) -> str:
        assert run.result
        schedule = run.result.schedule
        figures = self.tr("Makespan {makespan}, mean completion {mean}").format(
            makespan=exact_text(schedule.instance, schedule.makespan),
            mean=exact_text(schedule.instance, round(schedule.mean_completion_time, 3)),
        )
        return "\n".join([figures, verdict_text(run.result), self._settings(run)])

    def _settings(self, run: Run) -> str:
        settings = run.plan.settings
        parts = [
            self.tr("up to {time}").format(time=seconds_text(settings.seconds)),
            self.tr("seed {seed}").format(seed=settings.seed),
        ]
        if settings.threads:
            parts.append(self.tr("threads {count}").format(count=settings.threads))
        if run.from_own_order:
            parts.append(self.tr("improved from the order shown"))
        paper = settings.parameters
        if settings.solver != "best" and paper != PaperParameters():
            text = self.tr("temperature {first} to {last} by {factor}, {trials} trials")
            parts.append(
                text.format(
                    first=number_text(paper.initial_temperature, 9),
                    last=number_text(paper.final_temperature, 9),
                    factor=number_text(paper.cooling_factor, 9),
                    trials=number_text(paper.trials_per_level),
                )
            )
            if paper.insertion_rounds:
                parts.append(self.tr("rounds {count}").format(count=paper.insertion_rounds))
            if paper.keep_last:
                parts.append(self.tr("last sequence"))
        return ", ".join(parts)


def _alignment(column: int) -> Qt.AlignmentFlag:
    flags = Qt.AlignmentFlag
    return flags.AlignVCenter | (flags.AlignRight if column in _FIGURE_COLUMNS else flags.AlignLeft)
