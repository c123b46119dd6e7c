"""What the chart says about the job under the pointer."""

import math
from html import escape

from PySide6.QtCore import QCoreApplication

from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Hit
from nwfs_gui.replanning.comparison_text import shift_text
from nwfs_gui.text.time_text import duration_text, exact_text, moment_text

Fact = tuple[str, str]


def tooltip(content: Content, position: int, hit: Hit | None) -> str:
    """Rich text, in which every name is escaped."""
    facts = [*(_bar_facts(content, hit) if hit else ()), *_job_facts(content, position)]
    rows = "".join(
        f"<tr><td style='white-space:pre'>{escape(name)}&nbsp;&nbsp;</td>"
        f"<td style='white-space:pre'>{escape(value)}</td></tr>"
        for name, value in facts
    )
    return f"<b>{escape(content.schedule.labels[position])}</b><table>{rows}</table>"


def summary(content: Content, position: int) -> str:
    """The same in plain text, for screen readers."""
    facts = (f"{name}: {value}" for name, value in _job_facts(content, position))
    return "; ".join([content.schedule.labels[position], *facts])


def _span(content: Content, start: float, finish: float) -> str:
    instance = content.instance
    spell = moment_text if instance.clock else exact_text
    length = exact_text(instance, finish - start)
    return f"{spell(instance, start)} – {spell(instance, finish)}  ({length})"


def _bar_facts(content: Content, hit: Hit) -> list[Fact]:
    schedule, at = content.schedule, (hit.position, hit.machine)
    start, changeover = schedule.starts[at], schedule.changeovers[at]
    facts = [(content.instance.machines[hit.machine], _span(content, start, schedule.finishes[at]))]
    if changeover:
        name = QCoreApplication.translate("Gantt", "Changeover before")
        facts.insert(
            0 if hit.on_changeover else 1, (name, _span(content, start - changeover, start))
        )
    return facts


def _job_facts(content: Content, position: int) -> list[Fact]:
    schedule, instance = content.schedule, content.instance
    whole = _span(content, schedule.starts[position, 0], schedule.finishes[position, -1])
    if position < len(instance.pins):
        place = QCoreApplication.translate("Gantt", "{number} of {count}, pinned")
    else:
        place = QCoreApplication.translate("Gantt", "{number} of {count}")
    facts = [
        (QCoreApplication.translate("Gantt", "Whole line"), whole),
        (
            QCoreApplication.translate("Gantt", "Position"),
            place.format(number=position + 1, count=len(schedule.rows)),
        ),
    ]
    if product := instance.jobs[schedule.rows[position]].product:
        facts.append((QCoreApplication.translate("Gantt", "Product"), product))
    if not math.isnan(due := content.dues[position]):
        facts.append((QCoreApplication.translate("Gantt", "Due"), moment_text(instance, due, True)))
    if lateness := schedule.lateness[position]:
        late_by = duration_text(instance, lateness, exact=True)
        facts.append((QCoreApplication.translate("Gantt", "Late by"), late_by))
    if content.comparison and (shift := shift_text(instance, content.comparison.shifts[position])):
        facts.append((QCoreApplication.translate("Gantt", "Against previous plan"), shift))
    for first in {position - 1, position}.intersection(content.flagged):
        other = schedule.labels[first + (first == position)]
        facts.append((QCoreApplication.translate("Gantt", "Better swapped with"), other))
    return facts
