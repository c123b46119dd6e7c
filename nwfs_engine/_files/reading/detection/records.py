"""Which rows of a jobs × machines table are jobs, as opposed to totals, headings and notes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

import numpy as np

from nwfs_engine._files.reading.choices import Role, RowUse
from nwfs_engine._files.reading.detection import totals
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.detection.machine_rows import chosen_uses, doubt_ends, labelled_uses
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import alike, stem
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.table import Kind
from nwfs_engine._files.reading.values import is_placeholder

_NUMERIC = (Kind.NUMBER, Kind.MISSING)
_ALSO_IN_SUMMARIES = "grand all min max tot σ load per cong"


def with_job_records(layout: Layout, rows: Mapping[str, str], report: Report) -> Layout:
    """Each record below the header that is no job gets a note. `rows` are the user's choices."""
    records, uses = _Records(layout), chosen_uses(layout, rows, report)
    reasons = {record: why for record, why in records.without_times().items() if record not in uses}
    rest = [record for record in records.all if record not in reasons]
    if not layout.literal:
        labelled = labelled_uses(layout, rest)
        uses = {
            record: labelled[record] for record in labelled if records.may_sum_up(record)
        } | uses
    counts, setups = (
        [r for r in rest if uses.get(r) is use] for use in (RowUse.MACHINES, RowUse.SETUP)
    )
    for found, what in ((counts, "number of machines at each stage"), (setups, "changeover times")):
        if found:
            report.note(f"{records.described(found[0])} was read as the {what}.")
        reasons |= dict.fromkeys(found[1:], f"another row already gives the {what}")
    reasons |= {record: "that was your choice" for record in uses if uses[record] is RowUse.IGNORE}
    rest = [record for record in rest if uses.get(record, RowUse.JOB) is RowUse.JOB]
    summaries = {} if layout.lists_operations else records.summaries(rest)
    reasons |= {record: why for record, why in summaries.items() if record not in uses}
    for reason in dict.fromkeys(reasons.values()):
        names = [records.described(r) for r in sorted(reasons) if reasons[r] == reason]
        report.leave_out(
            f"{listed(names)} {'was' if len(names) == 1 else 'were'} left out: {reason}."
        )
    jobs = [record for record in rest if record not in reasons]
    ends = [r for r in jobs[:1] + jobs[-1:] if r not in uses and records.may_sum_up(r)]
    doubt_ends(layout, jobs, () if layout.literal else ends, report)
    return replace(layout, records=jobs, machine_counts=counts[:1], setup_times=setups[:1])


def list_records(layout: Layout, link: int | None, report: Report) -> list[int]:
    """Those of a list of orders, without its totals, remarks and repeated headings."""
    table, kept, others = layout.table, list[int](), list[int]()
    for record in layout.header.body.records:
        filled = [field for field in table.fields if table.text(record, field)]
        is_linked = link is None or link in filled
        is_remark = len(filled) == 1 < len(table.fields) and not is_linked
        is_total = says_only(table.label(record), words.TOTAL, "grand") or not (
            is_linked or table.label(record) or table.fields[0] in filled
        )
        (others if is_remark or is_total or repeats_header(layout, record) else kept).append(record)
    if others:
        rows = listed(table.record_name(record) for record in others)
        report.leave_out(f"Left out as totals, headings or remarks: {rows}.")
    return kept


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
        """A formula that copies an empty name shows 0."""
        name = self._names[record]
        if self._layout.literal:
            return self._has_names and not name
        if self._layout.lists_operations:
            return False
        return (self._has_names and is_placeholder(name)) or (name == "0" and record != self.all[0])

    def _unused_at_foot(self) -> set[int]:
        """The rows of a template that were numbered in advance, and never filled in."""

        def is_unused(record: int) -> bool:
            is_unnamed = self._names[record].isdecimal() or not self._names[record]
            others = (f for f in self._table.fields if f != self._layout.field(Role.JOB))
            return is_unnamed and all(self._table.text(record, f) in ("", "0") for f in others)

        unused = set(takewhile(is_unused, self.all[:0:-1]))
        has_zeros = any(self._table.text(record, f) for record in unused for f in self._machines)
        return unused if (has_zeros or len(unused) > 1) and not self._layout.literal else set()

    def _is_in_series(self, record: int) -> bool:
        """Whether it is numbered or named like the jobs around it."""
        name = self._names[record]
        others = self._stems[stem(name)] - self._has_times(record)
        return name.isdecimal() or (stem(name) is not None and others > 0)

    def without_times(self) -> dict[int, str]:
        unused = self._unused_at_foot()
        timed = {record for record in self.all if self._has_times(record)} - unused
        last = max(timed, default=self.all[-1] if self.all else 0)
        lone = [r for r in self.all if r < last and r not in timed and self._is_lone(r)]
        has_sections = len(lone) > 1 and lone[0] == self.all[0]
        reasons, present = {}, {*self.all, *self._layout.header.records}
        for record in sorted(set(self.all) - timed):
            stands_apart = record - 1 not in present or (record > last and self.all[-1] > last + 1)
            if repeats_header(self._layout, record):
                reasons[record] = "the headings are repeated there"
            elif record in unused or not self._is_unfinished_job(
                record, stands_apart or has_sections, record > last
            ):
                reasons[record] = "there are no times"
        return reasons

    def _is_lone(self, record: int) -> bool:
        return sum(bool(self._table.text(record, f)) for f in self._table.fields) == 1

    def _is_unfinished_job(self, record: int, may_be_heading: bool, is_below: bool) -> bool:
        """A job whose times are missing must be refused, not dropped like a remark."""
        name, table = self._names[record], self._table
        if not name or self._is_nameless(record):
            return False
        if self._layout.version >= 2 and (
            not self._is_lone(record)
            or self._layout.saved_names is None
            or self._layout.was_saved(record)
        ):
            return True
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
        may_be = np.array([self.may_sum_up(record) for record in records])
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

    def _is_about_machines(self, record: int) -> bool:
        """Such as "Capacity" or "Cost per hour"."""
        extras = (words.MACHINE, words.TIME, words.NUMBER, "hour hours h min day shift")
        is_figure = says_only(self._label(record), words.MACHINE_FIGURES, *extras)
        return is_figure and not self._layout.literal and self.may_sum_up(record)

    def may_sum_up(self, record: int) -> bool:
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
        is_typed_in = layout.version >= 2 and not mentions(name, words.TOTAL)
        return layout.was_saved(record) or (is_typed_in and layout.saved_names is None)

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
        if not self.may_sum_up(record):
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
