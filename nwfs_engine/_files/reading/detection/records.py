"""Which rows of a jobs × machines table are jobs, as opposed to totals, headings and notes."""

from collections import Counter

import numpy as np

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection import totals
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import alike, folded, mentions, says_only, stem
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.table import Kind

_NUMERIC = (Kind.NUMBER, Kind.MISSING)
_ALSO_IN_SUMMARIES = "grand all min max tot σ load per cong"


def job_records(layout: Layout, report: Report) -> list[int]:
    """Of all the records below the header. Each that is left out gets a note."""
    records = _Records(layout)
    reasons = records.without_times()
    reasons |= records.summaries([r for r in records.all if r not in reasons])
    for reason in dict.fromkeys(reasons.values()):
        names = [records.described(r) for r in sorted(reasons) if reasons[r] == reason]
        report.leave_out(
            f"{listed(names)} {'was' if len(names) == 1 else 'were'} left out: {reason}."
        )
    jobs = [record for record in records.all if record not in reasons]
    for record in records.outsized_ends(jobs):
        report.note(
            f"{records.described(record)} was read as a job, though it is far longer than all the "
            "others. Leave it out of the range if it is a total or a capacity."
        )
    return jobs


def repeats_header(layout: Layout, record: int) -> bool:
    titled = [(f, title) for f, title in layout.header.titles.items() if title]
    same = all(layout.table.text(record, f).casefold() == title.casefold() for f, title in titled)
    return len(titled) > 1 and same


class _Records:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._table = layout, layout.table
        self.all = list(layout.header.body.records)
        self._machines = layout.fields(Role.MACHINE)
        job = layout.field(Role.JOB)
        self._names = {r: "" if job is None else self._table.text(r, job) for r in self.all}
        self._has_names = any(self._names.values())
        timed = [self._names[record] for record in self.all if self._has_times(record)]
        self._stems = Counter(map(stem, timed))
        self._most_words = max((len(name.split()) for name in timed), default=4)

    def described(self, record: int) -> str:
        label = self._label(record)
        return self._table.record_name(record) + (f" ({quoted(label)})" if label else "")

    def _label(self, record: int) -> str:
        return self._names[record] or self._table.label(record)

    def _has_times(self, record: int) -> bool:
        if self._is_nameless(record):
            # Formulas filled down below the last job give zeros or errors, and no name.
            return any(
                self._table.number(record, field) != 0
                and self._table.kind(record, field) is Kind.NUMBER
                for field in self._machines
            )
        return any(self._table.kind(record, field) in _NUMERIC for field in self._machines)

    def _is_nameless(self, record: int) -> bool:
        return self._has_names and not self._names[record]

    def _is_in_series(self, record: int) -> bool:
        """Whether it is numbered or named like the jobs around it."""
        name = self._names[record]
        others = self._stems[stem(name)] - self._has_times(record)
        return name.isdecimal() or (stem(name) is not None and others > 0)

    def without_times(self) -> dict[int, str]:
        timed = {record for record in self.all if self._has_times(record)}
        last = max(timed, default=self.all[-1] if self.all else 0)
        lone = [r for r in self.all if r < last and r not in timed and self._is_lone(r)]
        has_sections = len(lone) > 1 and lone[0] == self.all[0]
        reasons, present = {}, {*self.all, *self._layout.header.records}
        for record in sorted(set(self.all) - timed):
            stands_apart = record - 1 not in present or (record > last and self.all[-1] > last + 1)
            if repeats_header(self._layout, record):
                reasons[record] = "the headings are repeated there"
            elif not self._is_unfinished_job(record, stands_apart or has_sections, record > last):
                reasons[record] = "there are no times"
        return reasons

    def _is_lone(self, record: int) -> bool:
        return sum(bool(self._table.text(record, f)) for f in self._table.fields) == 1

    def _is_unfinished_job(self, record: int, may_be_heading: bool, is_below: bool) -> bool:
        """A job whose times are missing must be refused, not dropped like a remark."""
        name, table = self._names[record], self._table
        if not name:
            return False
        if self._is_in_series(record) or (self._layout.literal and not is_below):
            return True
        is_wordy = len(name.split()) > self._most_words + (0 if is_below else 2)
        if is_wordy or name.endswith((":", ".", "!")) or mentions(name, words.TOTAL, words.OTHER):
            return False
        if self._is_lone(record):
            position = table.position(record, self._layout.fields(Role.JOB)[0])
            is_merged = any(position in area for area in table.sheet.merged)
            others_in_series = self._stems[None] < self._stems.total() / 5
            return not (may_be_heading or is_merged or others_in_series or not name[0].isalnum())
        has_number = any(table.kind(record, f) is Kind.NUMBER for f in table.fields)
        return has_number or not is_below or all(table.text(record, f) for f in self._machines)

    def summaries(self, records: list[int]) -> dict[int, str]:
        if len(records) < 2 or not self._machines:
            return {}
        table, quantity = self._table, self._layout.field(Role.QUANTITY)
        numbers = np.array([[table.number(r, f) for f in self._machines] for r in records], float)
        quantities = None
        if quantity is not None:
            quantities = np.array([table.number(r, quantity) or 1 for r in records], float)
        may_be = np.array([self._may_sum_up(record) for record in records])
        found = totals.total_rows(numbers, quantities, may_be)
        reasons = {records[i]: "the figures there sum up the other jobs" for i in found}
        at_foot = True
        for record in reversed(records[1:]):
            if record in reasons:
                continue
            if self._is_labelled_summary(record, at_foot):
                reasons[record] = "that is a summary, not a job"
            elif at_foot and self._is_about_machines(record):
                reasons[record] = "that describes the machines, not a job"
            else:
                at_foot = False
        if self._is_about_machines(records[0]) and len(records) > 2:
            reasons.setdefault(records[0], "that describes the machines, not a job")
        return reasons

    def outsized_ends(self, jobs: list[int]) -> list[int]:
        """The first or last job, if on every machine it takes over twice as long as any other."""
        if len(jobs) < 4 or len(self._machines) < 2:
            return []
        number, outsized = self._table.number, []
        for end, others in ((jobs[0], jobs[1:]), (jobs[-1], jobs[:-1])):
            if self._may_sum_up(end) and all(
                (number(end, field) or 0) > 2 * (number(other, field) or 0)
                for field in self._machines
                for other in others
            ):
                outsized.append(end)
        return outsized

    def _is_about_machines(self, record: int) -> bool:
        """Such as "Capacity" or "Cost per hour"."""
        extras = (words.MACHINE, words.TIME, words.NUMBER, "hour hours h min day shift")
        is_figure = says_only(self._label(record), words.MACHINE_FIGURES, *extras)
        return is_figure and not self._layout.literal and self._may_sum_up(record)

    def _may_sum_up(self, record: int) -> bool:
        if self._layout.literal and self._was_saved(record):
            return False
        neighbours = (self._names.get(record + step, "") for step in (-1, 1))
        name = self._names[record]
        is_numbered = name.isdecimal() or any(alike(name, other) for other in neighbours)
        return not is_numbered or mentions(self._label(record), words.TOTAL)

    def _was_saved(self, record: int) -> bool:
        """A saved job can have any name and times, but one added in Excel may be a total."""
        table, layout, name = self._table, self._layout, self._names[record]
        cells = (table.position(record, field) for field in self._machines)
        if not name or not table.sheet.formulas.isdisjoint(cells):
            return False
        return layout.was_saved(record)

    def _is_extreme(self, record: int, label: str) -> bool:
        """Max can also be somebody's order, so the figures must bear it out."""
        if folded(label) not in ("min", "max"):
            return False
        table, above = self._table, self.all[: self.all.index(record)]
        return all(
            table.number(record, field) in (None, *(table.number(r, field) for r in above))
            for field in self._machines
        )

    def _is_labelled_summary(self, record: int, at_foot: bool) -> bool:
        """For sums that have gone stale or were never calculated, and for other statistics."""
        if not self._may_sum_up(record):
            return False
        label = self._label(record)
        texts = [self._table.text(record, field) for field in self._machines]
        if any(texts) and all(text.upper().startswith("=SUM(") for text in texts if text):
            return True
        if self._layout.literal and self._layout.saved_names is None:
            return False
        if "subtotal" in folded(label).replace(" ", ""):
            return True
        extras = (_ALSO_IN_SUMMARIES, words.TIME, words.MACHINE, words.JOB)
        is_summary = (
            says_only(label, words.TOTAL, *extras)
            or label in ("Σ", "∑")
            or self._is_extreme(record, label)
        )
        if is_summary:
            return at_foot
        is_figure = mentions(label, words.TOTAL, words.OTHER, words.TIME)
        is_incomplete = texts.count("") >= max(1, len(texts) / 2)
        return at_foot and is_incomplete and (label.endswith(":") or is_figure)
