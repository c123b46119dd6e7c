"""The solver settings that most users never need."""

import os
from dataclasses import replace
from typing import cast

from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine import InputError, PaperParameters
from nwfs_engine._model import SOLVERS, SolverSettings
from nwfs_gui.document import Document
from nwfs_gui.text.result_text import paper_off_text, solver_name
from nwfs_gui.widgets.notice import Notice
from nwfs_gui.widgets.number_box import NumberBox


class AdvancedDialog(QDialog):
    """Edits the plan's settings. They are not data, so a result and its proof stay."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(self.tr("Advanced"))
        self.solver = QComboBox()
        for solver in SOLVERS:
            self.solver.addItem(f"{solver_name(solver)}: {self._about(solver)}", solver)
        # A spin box cannot hold every seed that a workbook can.
        self.seed = QLineEdit()
        self.threads = QSpinBox(minimum=0, maximum=256)
        self.threads.setSpecialValueText(self.tr("All cores ({n})").format(n=os.cpu_count() or 1))
        self.initial_temperature = NumberBox(maximum=1000, step=0.01)
        self.final_temperature = NumberBox(maximum=1000, step=0.0001)
        self.cooling_factor = NumberBox(maximum=1, step=0.01)
        self.trials = QSpinBox(minimum=1, maximum=10**9)
        self.rounds = QSpinBox(minimum=0, maximum=10**9)
        self.rounds.setSpecialValueText(self.tr("As in the paper"))
        self.keep_last = QCheckBox(self.tr("Return the &last sequence instead of the best"))
        self.notice = Notice(self.tr("Problem"), closable=False)
        self._paper = QGroupBox(self.tr("Parameters of the paper's methods"))
        self._lay_out()
        if reason := paper_off_text(document.plan.instance):
            self._paper.hide()
            self.notice.say(reason)
            methods = cast(QStandardItemModel, self.solver.model())
            for index, solver in enumerate(SOLVERS):
                methods.item(index).setEnabled(solver == "best")
        self._show(document.plan.settings)
        self.adjustSize()

    def accept(self) -> None:
        plan = self._document.plan
        try:
            settings = self._read(plan.settings)
        except InputError as error:
            self.notice.say(str(error), "bad")
            return
        if settings != plan.settings:
            self._document.edit(self.tr("Change solver settings"), replace(plan, settings=settings))
        super().accept()

    def _about(self, solver: str) -> str:
        return {
            "best": self.tr("search, bound and proof (recommended)"),
            "esa": self.tr("annealing with swaps and moves"),
            "ehh": self.tr("eSA, then insertion"),
            "sa": self.tr("annealing with swaps"),
            "msa": self.tr("annealing with moves"),
            "ha": self.tr("repeated insertion"),
            "hh1": self.tr("mSA, then insertion"),
            "hh2": self.tr("insertion, then mSA"),
        }[solver]

    def _lay_out(self) -> None:
        general = QFormLayout()
        general.addRow(self.tr("&Method"), self.solver)
        general.addRow(self.tr("&Seed"), self.seed)
        general.addRow(self.tr("&Threads"), self.threads)
        paper = QFormLayout(self._paper)
        paper.addRow(self.tr("&Initial temperature"), self.initial_temperature)
        paper.addRow(self.tr("&Final temperature"), self.final_temperature)
        paper.addRow(self.tr("Cooling f&actor"), self.cooling_factor)
        paper.addRow(self.tr("Trials &per temperature"), self.trials)
        paper.addRow(self.tr("Insertion &rounds"), self.rounds)
        paper.addRow(self.keep_last)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel | kinds.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(kinds.RestoreDefaults).clicked.connect(lambda: self._show(SolverSettings()))
        column = QVBoxLayout(self)
        column.setSpacing(12)
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        column.addLayout(general)
        for widget in (self._paper, self.notice, buttons):
            column.addWidget(widget)

    def _show(self, settings: SolverSettings) -> None:
        parameters = settings.parameters
        self.solver.setCurrentIndex(self.solver.findData(settings.solver))
        self.seed.setText(str(settings.seed))
        self.threads.setValue(settings.threads or 0)
        self.initial_temperature.setValue(parameters.initial_temperature)
        self.final_temperature.setValue(parameters.final_temperature)
        self.cooling_factor.setValue(parameters.cooling_factor)
        self.trials.setValue(min(parameters.trials_per_level, self.trials.maximum()))
        self.rounds.setValue(min(parameters.insertion_rounds or 0, self.rounds.maximum()))
        self.keep_last.setChecked(parameters.keep_last)

    def _read(self, settings: SolverSettings) -> SolverSettings:
        seed = self.seed.text().strip()
        return replace(
            settings,
            solver=self.solver.currentData(),
            seed=int(seed) if seed.isdecimal() and len(seed) < 20 else -1,
            threads=self.threads.value() or None,
            parameters=PaperParameters(
                self.initial_temperature.value(),
                self.final_temperature.value(),
                self.cooling_factor.value(),
                self.trials.value(),
                self.rounds.value() or None,
                self.keep_last.isChecked(),
            ),
        )
