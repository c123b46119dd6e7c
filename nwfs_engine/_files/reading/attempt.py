"""One reading of a book's tables, from finding them to the plan."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from nwfs_engine._files.reading import Loaded
from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices, Role
from nwfs_engine._files.reading.contents import joins
from nwfs_engine._files.reading.contents.changeover_search import find_changeovers
from nwfs_engine._files.reading.contents.jobs import Orders, make_orders, note_lookalikes
from nwfs_engine._files.reading.contents.machine_lists import listed_pools
from nwfs_engine._files.reading.contents.rows import Row, Rows, read_rows
from nwfs_engine._files.reading.detection.columns import column_name, refuse_unknown_columns
from nwfs_engine._files.reading.detection.detector import detect_layout, note_marked
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.detection.order_lists import Listing, note_join
from nwfs_engine._files.reading.detection.related import (
    details_beside,
    orders_for_line,
    orders_for_table,
    pick_times,
    unused_tables,
)
from nwfs_engine._files.reading.detection.saved import own_sheets, saved_layout, saved_products
from nwfs_engine._files.reading.limits import beyond_limits
from nwfs_engine._files.reading.report import Question, Report
from nwfs_engine._files.reading.tables.lists import Names
from nwfs_engine._files.reading.tables.picking import Book, note_other_tables, note_place
from nwfs_engine._files.reading.tables.table import Table
from nwfs_engine._files.workbook import layout as saved
from nwfs_engine._files.workbook.restore import read_settings, restore_plan
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.line import Pool
from nwfs_engine._model.plan import Plan


class Attempt:
    """It keeps the layouts to be shown even if it fails.

    Raises InputError if the Settings sheet cannot be used, as no choice would help.
    """

    def __init__(self, book: Book, choices: ImportChoices, line: Instance | None) -> None:
        self._book, self._choices, self._line = book, choices, line
        self._own = own_sheets(book, choices.sheet)
        self._settings = read_settings(self._own)
        self.report = Report()
        self.layout: Layout | None = None
        self.orders: Layout | None = None
        self.joined: list[Layout] = []
        self._machine_lists: list[Table] = []
        self.unit = line.unit if line else self._settings.unit

    @staticmethod
    def suits(book: Book, line: Instance) -> bool:
        """Whether the book holds orders for `line`, rather than times for other stages."""
        names = Names(row.name for row in joins.products_of(line))
        found = orders_for_line(book, names, line.machines, NO_CHOICES)
        if found is None or found.has_own_times:
            return False
        layout, stages = found.layout, len(found.layout.fields(Role.MACHINE))
        is_explained = not any(map(layout.holds_numbers, layout.fields(Role.IGNORE)))
        if stages:
            return is_explained and (found.match >= 0.5 or stages == len(line.machines))
        return is_explained or (found.match >= 0.5 and bool(layout.fields(Role.PRODUCT)))

    def load(self) -> Loaded | None:
        try:
            return self._load()
        except InputError as error:
            for problem in error.problems:
                self.report.refuse(problem)
            return None

    def _load(self) -> Loaded | None:
        book, choices, report, line = self._book, self._choices, self.report, self._line
        table, products = self._tables()
        layout = self.layout
        assert layout is not None
        refuse_unknown_columns([layout, *self.joined], choices, report)
        if line:
            known = joins.products_of(line)
            table = joins.on_stages(table, line.machines, report)
            products = joins.on_stages(replace(table, rows=products), line.machines, Report()).rows
            products = list({row.name: row for row in (*products, *known)}.values())
        if line or products:
            table = joins.for_products(table, products, choices, report)
        orders = make_orders(
            replace(table, unit=self.unit), products, choices, layout.literal, report
        )
        self._refuse_nothing(layout, orders)
        if not (layout.literal and all(map(layout.was_saved, layout.records))):
            note_lookalikes(orders.jobs, report)
        if line:
            return None if report.problems else self._for_line(line, orders)
        changeovers, used = find_changeovers(book, self._own, layout, orders, report)
        if not layout.literal and not choices.cell_range:
            used = [
                layout.table,
                *(other.table for other in self.joined),
                *self._machine_lists,
                *used,
            ]
            note_other_tables(book, used, self._own, report)
        start = self._start(orders, choices.start or self._settings.start, layout.literal)
        if report.problems:
            return None
        data = LineData(
            orders.machines,
            orders.jobs,
            [*table.changeovers, *changeovers],
            self.unit,
            start,
            choices.time_zone,
            pools=table.pools,
            catalogue=orders.catalogue,
        )
        downtime = book.named(saved.DOWNTIME)
        whole_days = downtime.whole_days if downtime else frozenset()
        plan, notes = restore_plan(data, self._own, whole_days, choices.day_first)
        return Loaded(plan, (*report.notes, *notes), layout.literal and not report.left_out)

    def _tables(self) -> tuple[Rows, Sequence[Row]]:
        """The jobs, and the products that they may take their times from."""
        book, choices, report, settings = self._book, self._choices, self.report, self._settings
        for sheet in (
            sheet
            for sheet in book.sheets
            if sheet.too_large and sheet.name in self._own and sheet.name != saved.GANTT
        ):
            report.refuse(beyond_limits(sheet.name))
        if settings.is_ours and (layout := saved_layout(book, settings.version, choices, report)):
            return self._saved(layout)
        if self._line:
            names = Names(row.name for row in joins.products_of(self._line))
            listing = orders_for_line(book, names, self._line.machines, choices)
            if listing and _has_every_time(listing.layout, self._line):
                # Such a table may have totals and the like, but its stages are known.
                header, fields = listing.layout.header, listing.layout.fields(Role.MACHINE)
                known = {column_name(header, field): Role.MACHINE for field in fields}
                choices = replace(
                    choices, roles=known | dict(choices.roles), jobs_in=choices.jobs_in or "rows"
                )
            elif listing and not listing.has_own_times:
                report.add(listing.report)
                note_place(book, listing.layout.table, choices, report)
                return self._read_main(listing.layout), []
        table, orders_sheet = pick_times(book, choices)
        note_place(book, table, choices, report)
        return self._with_lists(detect_layout(table, choices, report), orders_sheet)

    def _read_main(self, layout: Layout) -> Rows:
        self.layout = layout
        for note in layout.table.sheet.notes:
            self.report.note(note)
        return self._read(layout, self._choices)

    def _read(self, layout: Layout, choices: ImportChoices, what: str = "job") -> Rows:
        note_marked(layout, self.report)
        if not self._line and layout is self.layout:
            # A plan's own settings speak for its cells, as a choice does.
            choices, self.unit = replace(choices, unit=choices.unit or self.unit), None
        elif layout.literal:
            choices = replace(choices, unit=choices.unit or self._settings.unit)
        rows = read_rows(layout, choices, self.unit, self.report, what)
        self.unit = rows.unit
        return rows

    def _saved(self, layout: Layout) -> tuple[Rows, Sequence[Row]]:
        table = self._read_main(layout)
        stages = set(map(saved.key, table.stages))
        listed = saved_products(self._book, stages, self.report) if layout.version >= 2 else None
        if listed is None:
            return table, []
        products = self._read(listed, replace(self._choices, units={}), "product")
        if not stages:
            return joins.on_stages(table, products.stages, self.report), products.rows
        for stage in table.stages if products.rows else ():
            if saved.key(stage) not in map(saved.key, products.stages):
                sheet = listed.table.sheet.name
                raise InputError(f'Sheet "{sheet}" has no column for the stage "{stage}".')
        return table, joins.on_stages(products, table.stages, self.report).rows

    def _with_lists(self, layout: Layout, orders_sheet: str | None) -> tuple[Rows, Sequence[Row]]:
        book, choices, report = self._book, self._choices, self.report
        table, products = self._read_main(layout), list[Row]()
        if orders_sheet == "" or not table.rows:
            return table, products
        if listing := orders_for_table(book, layout, table.rows, orders_sheet, choices):
            self.orders, orders = listing.layout, self._join(listing, layout)
            wanted = Names(row.product or row.name for row in orders.rows)
            products = joins.as_products(table.rows, wanted)
            table = replace(table, rows=joins.on_stages(orders, table.stages, report).rows)
        rows = table.rows
        for listing in details_beside(book, [layout, *self.joined], rows, choices):
            rows = joins.with_details(rows, self._join(listing, layout), report)
        for listing in details_beside(book, [layout, *self.joined], products, choices):
            products = joins.with_details(products, self._join(listing, layout), report)
        return replace(table, rows=rows, pools=table.pools or self._listed_pools(table)), products

    def _listed_pools(self, table: Rows) -> Sequence[Pool]:
        used = list(filter(None, [self.layout, *self.joined]))
        for other in unused_tables(self._book, self._book.shown, used):
            if (pools := listed_pools(other, table.stages, self.report)) is not None:
                self._machine_lists.append(other)
                return pools
        return []

    def _join(self, listing: Listing, times: Layout) -> Rows:
        self.joined.append(listing.layout)
        note_join(listing, times, self.report)
        self.report.add(listing.report)
        return self._read(listing.layout, self._choices)

    def _refuse_nothing(self, layout: Layout, orders: Orders) -> None:
        report, area = self.report, layout.table.area
        if report.problems:
            return
        if not orders.machines:
            advice = " If it lists orders, add them to a plan that has their products."
            is_list = layout.fields(Role.QUANTITY) or layout.fields(Role.DUE)
            text = f"The table at {area} has no column of times for a machine."
            report.refuse(text + (advice if is_list else ""))
        elif not (orders.jobs or layout.literal or self._choices.has_header):
            report.refuse(f"The table at {area} has headings, but no jobs.", Question.EMPTY)

    def _start(self, orders: Orders, start: datetime | None, is_fixed: bool) -> datetime | None:
        """Earliest starts that are dates need a clock, which is made up unless it `is_fixed`."""
        if orders.first_date is None or (start and self.unit):
            return start
        first, place = orders.first_date
        if is_fixed:
            text = "this earliest start is a date, so the plan needs a start and a time unit"
            place.refuse(self.report, text)
        if self.unit is None:
            self.unit = "minutes"
            self.report.note("The times state no unit and were read as minutes, to suit the dates.")
        if start is None:
            self.report.note(
                f"The plan was made to start at the first earliest start, {first:%Y-%m-%d %H:%M}."
            )
        return start or first

    def _for_line(self, line: Instance, orders: Orders) -> Loaded | None:
        start = self._start(orders, self._choices.start or line.start, True)
        if self.report.problems:
            return None
        instance = Instance(
            line.machines,
            orders.jobs,
            (),
            self.unit,
            start,
            line.time_zone,
            catalogue=line.catalogue,
        )
        return Loaded(Plan(instance), tuple(self.report.notes))


def _has_every_time(layout: Layout, line: Instance) -> bool:
    fields = layout.fields(Role.MACHINE)
    filled = (
        any(layout.table.text(record, field) for field in fields) for record in layout.records
    )
    return len(fields) == len(line.machines) and all(filled)
