"""Above the preview: what was read, in figures, and the key to its colours."""

from PySide6.QtWidgets import QHBoxLayout, QLabel

from nwfs_engine._files.reading import Reading
from nwfs_gui.importing.preview import Use
from nwfs_gui.importing.role_list import swatch
from nwfs_gui.look.theme import set_tone
from nwfs_gui.widgets.labels import plain_label


class Summary(QHBoxLayout):
    def __init__(self, is_for_a_line: bool) -> None:
        super().__init__()
        self._is_for_a_line, self._label = is_for_a_line, plain_label(bold=True)
        self.addWidget(self._label, 1)
        for use, title in (
            (Use.JOB, self.tr("Jobs")),
            (Use.MACHINE, self.tr("Machines")),
            (Use.TIME, self.tr("Times")),
            (Use.DETAIL, self.tr("Details")),
            (Use.PROBLEM, self.tr("Problems")),
        ):
            self.addSpacing(8)
            self.addWidget(QLabel(pixmap=swatch(use)))
            self.addWidget(plain_label(title, "muted"))

    def text(self) -> str:
        return self._label.text()

    def show_reading(self, reading: Reading) -> None:
        self._label.setText(self._figures(reading))
        set_tone(self._label, "" if reading.loaded else "bad")

    def _figures(self, reading: Reading) -> str:
        if reading.loaded is None:
            count = len(reading.problems)
            if count == 1:
                return self.tr("1 problem to settle before importing")
            return self.tr("{0:,} problems to settle before importing").format(count)
        instance = reading.loaded.plan.instance
        units, machines = sum(job.quantity for job in instance.jobs), len(instance.all_machines)
        # Figures that only repeat another are left out, like those that are 0.
        units = 0 if units == len(instance.jobs) else units
        stages = len(instance.machines) if instance.pools else 0
        counts = (
            (len(instance.jobs), self.tr("1 job"), self.tr("{0:,} jobs")),
            (units, self.tr("1 unit"), self.tr("{0:,} units")),
            (stages, self.tr("1 stage"), self.tr("{0:,} stages")),
            (machines, self.tr("1 machine"), self.tr("{0:,} machines")),
            (len(instance.catalogue), self.tr("1 product"), self.tr("{0:,} products")),
            (len(instance.changeovers), self.tr("1 changeover"), self.tr("{0:,} changeovers")),
        )
        shown = counts[:2] if self._is_for_a_line else counts
        parts = [one if count == 1 else many.format(count) for count, one, many in shown if count]
        return ", ".join(parts)
