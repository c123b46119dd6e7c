"""What the chart says about the job, machine or closure under the pointer."""

import math
from html import escape

from PySide6.QtCore import QCoreApplication, QPointF

from nwfs_gui.charting.spans import overlapping
from nwfs_gui.charting.use import share_text
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.picking import Hit, hit_at, job_at, lane_under
from nwfs_gui.replanning.comparison_text import shift_text
from nwfs_gui.text.late_text import reason_text
from nwfs_gui.text.time_text import duration_text, exact_text, moment_text

Fact = tuple[str, str]


def tooltip(frame: Frame, point: QPointF) -> str:
    """Rich text, in which every name is escaped; empty where there is nothing to say."""
    content, position, lane = frame.content, job_at(frame, point), lane_under(frame, point)
    if position is not None:
        hit = hit_at(frame, point)
        facts = [*(_bar_facts(content, hit) if hit else ()), *_job_facts(content, position)]
        return _table(content.schedule.labels[position], facts)
    if lane is None:
        return ""
    if point.x() < frame.plot.left():
        return _table(frame.layout.rows[lane].name, _row_facts(content, lane))
    facts = _stop_facts(content, lane, frame.time_at(point.x()))
    return _table("" if content.by_job else frame.layout.rows[lane].name, facts) if facts else ""


def _table(title: str, facts: list[Fact]) -> str:
    rows = "".join(
        f"<tr><td style='white-space:pre'>{escape(name)}&nbsp;&nbsp;</td>"
        f"<td style='white-space:pre'>{escape(value)}</td></tr>"
        for name, value in facts
    )
    return f"<b>{escape(title)}</b><table>{rows}</table>"


def summary(content: Content, position: int) -> str:
    """The same in plain text, for screen readers."""
    facts = (f"{name}: {value}" for name, value in _job_facts(content, position))
    return "; ".join([content.schedule.labels[position], *facts])


def brief(content: Content, position: int) -> str:
    """One line, for a job whose bars may be too small to name it."""
    schedule = content.schedule
    whole = _span(content, schedule.job_starts[position], schedule.job_finishes[position])
    return f"{schedule.labels[position]}:  {whole}"


def _span(content: Content, start: float, finish: float, taken: float | None = None) -> str:
    instance = content.instance
    spell = moment_text if instance.clock else exact_text
    length = exact_text(instance, taken or finish - start)
    return f"{spell(instance, start)} – {spell(instance, finish)}  ({length})"


def _row_facts(content: Content, lane: int) -> list[Fact]:
    row, stages = content.layout.rows[lane], content.instance.machines
    if row.is_band:
        most = QCoreApplication.translate("Gantt", "Needs no machine. Most jobs at once")
        return [(most, str(content.layout.at_once[lane]))]
    share = share_text(content.schedule.machine_use[row.machine].share)
    facts = [(QCoreApplication.translate("Gantt", "In use"), share)]
    if (served := [stages[stage] for stage in row.stages]) != [row.name]:
        facts.insert(0, (QCoreApplication.translate("Gantt", "Serves"), "\n".join(served)))
    return facts


def _stop_facts(content: Content, lane: int, time: float) -> list[Fact]:
    stops = content.layout.stops(lane)
    for (start, end), reason in zip(stops.down.tolist(), stops.reasons, strict=True):
        if start <= time < end:
            facts = [(QCoreApplication.translate("Gantt", "Down"), _span(content, start, end))]
            return facts + [(QCoreApplication.translate("Gantt", "Reason"), reason)] * bool(reason)
    closed = QCoreApplication.translate("Gantt", "Closed")
    return [(closed, _span(content, *span)) for span in overlapping(stops.closed, time, time)]


def _bar_facts(content: Content, hit: Hit) -> list[Fact]:
    path = content.schedule.operations.of(hit.position)
    operation = path.subset(path.stage == hit.stage)
    start, changeover = operation.start.item(), operation.changeover.item()
    stage = content.instance.machines[hit.stage]
    facts = [(stage, _span(content, start, operation.finish.item()))]
    if changeover:
        name = QCoreApplication.translate("Gantt", "Changeover before")
        span = _span(content, operation.changeover_start.item(), start, changeover)
        facts.insert(0 if hit.on_changeover else 1, (name, span))
    machine = content.schedule.machine_names[hit.position][hit.stage]
    if machine and machine != stage:
        facts.append((QCoreApplication.translate("Gantt", "On"), machine))
    return facts


def _job_facts(content: Content, position: int) -> list[Fact]:
    schedule, instance = content.schedule, content.instance
    whole = _span(content, schedule.job_starts[position], schedule.job_finishes[position])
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
    if earliest := instance.earliest_time(schedule.rows[position]):
        name = QCoreApplication.translate("Gantt", "Earliest start")
        facts.append((name, moment_text(instance, earliest, True)))
    if not math.isnan(due := content.dues[position]):
        facts.append((QCoreApplication.translate("Gantt", "Due"), moment_text(instance, due, True)))
    if lateness := schedule.lateness[position]:
        late_by = duration_text(instance, lateness, exact=True)
        facts.append((QCoreApplication.translate("Gantt", "Late by"), late_by))
        reason = reason_text(schedule, schedule.rows[position])
        facts.append((QCoreApplication.translate("Gantt", "Why"), reason))
    if content.comparison and (shift := shift_text(instance, content.comparison.shifts[position])):
        facts.append((QCoreApplication.translate("Gantt", "Against previous plan"), shift))
    for first in {position - 1, position}.intersection(content.flagged):
        other = schedule.labels[first + (first == position)]
        facts.append((QCoreApplication.translate("Gantt", "Better swapped with"), other))
    return facts
