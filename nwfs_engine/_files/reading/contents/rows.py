"""One table's stages and rows, each as it stands, before any other table is joined to it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.cell_reader import CellReader, Place
from nwfs_engine._files.reading.contents.details import Detail, DetailReader
from nwfs_engine._files.reading.contents.machine_lists import counted_pool
from nwfs_engine._files.reading.contents.routes import Entry, Line, read_routes
from nwfs_engine._files.reading.contents.time_units import TimeUnits
from nwfs_engine._files.reading.contents.times import TimeReader
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language.headings import stage_subject
from nwfs_engine._files.reading.language.units import Unit, split_unit
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._model.changeovers import ANY, Changeover
from nwfs_engine._model.line import Pool
from nwfs_engine._model.orders import SKIP, StageTime
from nwfs_engine._model.validation import (
    MAX_JOBS,
    MAX_MACHINES,
    MAX_PRODUCTS,
    RESERVED_NAMES,
)


@dataclass(frozen=True)
class Row:
    """A job or a product. A time is a Place where its cell is blank, and `units` are by stage."""

    name: str
    place: Place
    times: Sequence[StageTime | Place]
    units: Sequence[Unit | None]
    details: Mapping[Role, Detail]
    product: str | None = None
    product_place: Place | None = None


@dataclass(frozen=True)
class Rows:
    stages: Sequence[str]
    rows: Sequence[Row]
    unit: str | None = None
    decimal_comma: bool | None = None
    pools: Sequence[Pool] = ()
    changeovers: Sequence[Changeover] = ()


def read_rows(
    layout: Layout, choices: ImportChoices, unit: str | None, report: Report, what: str = "job"
) -> Rows:
    """`unit` is that of the plan that the table belongs to, and `what` is what its rows are."""
    line = read_routes(layout, choices, report) if layout.lists_operations else _matrix(layout)
    if len(line.stages) > MAX_MACHINES:
        report.refuse(f"There are {len(line.stages):,} machines; the limit is {MAX_MACHINES}.")
        return Rows([], [], unit)
    if len(line.entries) > MAX_PRODUCTS:
        report.refuse(too_many(len(line.entries), what))
        return Rows([], [], unit)
    reader = _RowReader(
        layout, distinguished(line.stages, "machine", report), choices, unit, report
    )
    return reader.rows(line, what)


def too_many(count: int, what: str) -> str:
    limit = MAX_JOBS if what == "job" else MAX_PRODUCTS
    return f"There are {count:,} {what}s; the limit is {limit:,}."


def _matrix(layout: Layout) -> Line:
    fields, job = layout.fields(Role.MACHINE), layout.field(Role.JOB)
    if layout.literal:
        titles = [layout.name_at(layout.header.records[0], field) for field in fields]
    else:
        titles = [split_unit(layout.header.title(field))[0] for field in fields]
    entries = [
        Entry(
            f"J{number}" if job is None else layout.name_at(record, job),
            [record],
            [(record, field) for field in fields],
        )
        for number, record in enumerate(layout.records, 1)
    ]
    return Line([title or f"M{number}" for number, title in enumerate(titles, 1)], entries)


class _RowReader:
    def __init__(
        self,
        layout: Layout,
        stages: Sequence[str],
        choices: ImportChoices,
        unit: str | None,
        report: Report,
    ) -> None:
        self._layout, self._table, self._stages = layout, layout.table, stages
        self._cells = CellReader(layout, choices, report)
        self._units = TimeUnits(self._cells, unit)
        self._times = TimeReader(self._cells, self._units)
        self._details = DetailReader(self._cells, self._units)
        self._job, self._product = layout.field(Role.JOB), layout.field(Role.PRODUCT)

    def rows(self, line: Line, what: str) -> Rows:
        rows = [self._row(entry, what) for entry in line.entries]
        pools = [
            Pool(stage, machines)
            for stage, machines in zip(self._stages, line.machines, strict=False)
            if machines != (stage,)
        ]
        changeovers = [*self._machine_setups(), *self._operation_setups(line, rows)]
        pools += self._counted_pools()
        cells = self._cells
        cells.finish()
        return Rows(self._stages, rows, self._units.name, cells.decimal_comma, pools, changeovers)

    def _row(self, entry: Entry, what: str) -> Row:
        table, name, first = self._table, entry.name, entry.records[0]
        position = table.position(first, table.fields[0] if self._job is None else self._job)
        product = product_place = None
        if self._product is not None:
            products = (self._layout.name_at(record, self._product) for record in entry.records)
            product = next(filter(None, products), None)
            product_place = Place(table.sheet, table.position(first, self._product))
        if not name:
            name = table.record_name(first)
            self._cells.remark("Jobs with no name were named after their place", position)
        called = f'{what} "{name}"'
        details = self._details.details(entry.records, called)
        times: list[StageTime | Place] = []
        units = []
        for stage, cell in zip(self._stages, entry.times, strict=True):
            time, unit = (
                self._times.time(*cell, called, stage) if cell else (self._absent(position), None)
            )
            times.append(
                Place(table.sheet, table.position(*cell)) if cell and time is None else time or 0
            )
            units.append(unit)
        return Row(
            name, Place(table.sheet, position), times, units, details, product, product_place
        )

    def _absent(self, position: tuple[int, int]) -> StageTime:
        """The time at a stage that a route does not list."""
        as_zero = self._cells.choices.blanks_as_zero
        taken = "were taken as 0" if as_zero else "are skipped"
        self._cells.remark(f"Stages that a route does not list {taken}, for the jobs in", position)
        return 0 if as_zero else SKIP

    def _counted_pools(self) -> list[Pool]:
        table, fields = self._table, self._layout.fields(Role.MACHINE)
        places = (
            (stage, Place(table.sheet, table.position(record, field)))
            for record in self._layout.machine_counts
            for stage, field in zip(self._stages, fields, strict=True)
        )
        return [
            pool for stage, at in places for pool in counted_pool(stage, at, self._cells.report)
        ]

    def _machine_setups(self) -> list[Changeover]:
        entries = []
        for record in self._layout.setup_times:
            own = split_unit(self._table.label(record))[1]
            for stage, field in zip(self._stages, self._layout.fields(Role.MACHINE), strict=True):
                if time := self._times.setup(record, field, stage, own):
                    entries.append(Changeover(stage, ANY, ANY, time))
        return entries

    def _operation_setups(self, line: Line, rows: Sequence[Row]) -> list[Changeover]:
        """A job's own setup time is needed after any other product."""
        header, setups = self._layout.header, self._layout.fields(Role.SETUP)
        subjects = {stage_subject(header.title(f)): f for f in self._layout.fields(Role.MACHINE)}
        # A column that names no stage holds for all of them.
        for_field = {subjects.get(stage_subject(header.title(f))): f for f in reversed(setups)}
        times: dict[tuple[str, str], float] = {}
        for entry, row in zip(line.entries, rows, strict=True) if setups else ():
            for stage, cell in zip(self._stages, entry.times, strict=True):
                field = for_field.get(cell[1], for_field.get(None)) if cell else None
                if (
                    cell
                    and field is not None
                    and (time := self._times.setup(cell[0], field, stage))
                ):
                    pair = stage, row.product or row.name
                    times[pair] = max(time, times.get(pair, 0))
        return [
            Changeover(stage, before, product, time if before == ANY else 0)
            for (stage, product), time in times.items()
            for before in (ANY, product)
        ]


def distinguished(names: Sequence[str], what: str, report: Report) -> list[str]:
    """A repeated name gets a number: Rye, Rye (2), Rye (3)."""
    taken, seen = set(names), Counter(RESERVED_NAMES)
    distinct = []
    for name in names:
        seen[name] += 1
        new = name
        while seen[name] > 1 and (new := f"{name} ({seen[name]})") in taken:
            seen[name] += 1
        taken.add(new)
        distinct.append(new)
    if renamed := [new for new, name in zip(distinct, names, strict=True) if new != name]:
        report.note(f"Repeated {what} names were numbered: {listed(map(quoted, renamed))}.")
    return distinct
