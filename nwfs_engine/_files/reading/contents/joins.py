"""Putting the rows of two tables together, by the names of their jobs or products."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.cell_reader import Place
from nwfs_engine._files.reading.contents.details import Amount, Detail
from nwfs_engine._files.reading.contents.rows import Row, Rows
from nwfs_engine._files.reading.report import Question, Report, listed, quoted
from nwfs_engine._files.reading.sheet import Sheet
from nwfs_engine._files.reading.tables.lists import Names
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.orders import Product

_NOWHERE = Place(Sheet("", []), (0, 0))


def on_stages(table: Rows, stages: Sequence[str], report: Report) -> Rows:
    """With its times in the order of `stages`, and blank where it has no such stage."""
    places = {key(stage): at for at, stage in enumerate(table.stages)}
    places |= {stage: at for at, stage in enumerate(table.stages)}
    sources = [places.get(stage, places.get(key(stage))) for stage in stages]
    if strangers := [stage for at, stage in enumerate(table.stages) if at not in sources]:
        report.refuse(f"The line has no stage {listed(map(quoted, strangers))}.")
    rows = [
        replace(
            row,
            times=[row.place if at is None else row.times[at] for at in sources],
            units=[None if at is None else row.units[at] for at in sources],
        )
        for row in table.rows
    ]
    return replace(table, stages=stages, rows=rows)


def products_of(line: Instance) -> list[Row]:
    """Its catalogue, and any other product that its jobs make."""
    products = {job.product_name: Product(job.product_name, job.times) for job in line.jobs[::-1]}
    products |= {product.name: product for product in line.catalogue}
    return [
        Row(
            product.name,
            _NOWHERE,
            product.times,
            [None] * len(product.times),
            details={Role.BATCH: Detail(Amount(size), _NOWHERE)} if size else {},
        )
        for product in products.values()
        for size in [product.batch_size]
    ]


def as_products(rows: Iterable[Row], names: Names) -> list[Row]:
    """A routing's rows, each under the name by which the orders ask for it."""
    return [
        replace(row, name=row.product) if row.product and row.name not in names else row
        for row in rows
    ]


def for_products(
    orders: Rows, products: Sequence[Row], choices: ImportChoices, report: Report
) -> Rows:
    """With each order's product spelt as in `products`, which it needs unless it has times."""
    names, rows, unknown = Names(product.name for product in products), [], []
    for row in orders.rows:
        wanted = row.product or row.name
        has_blanks = any(isinstance(time, Place) for time in row.times)
        if has_blanks and (known := names.find(wanted)):
            if known != wanted:
                report.note(f"Product {quoted(wanted)} was read as {quoted(known)}.")
            row = replace(row, product=known if row.product or known != wanted else None)
        elif has_blanks and all(isinstance(time, Place) for time in row.times):
            unknown.append(quoted(row.name))
            if choices.unknown_products is None:
                text = f'there are no times for product "{wanted}"'
                (row.product_place or row.place).refuse(report, text, Question.PRODUCTS)
            if choices.unknown_products != "keep":
                continue
            row = replace(row, times=[0] * len(row.times))
        rows.append(row)
    if unknown and choices.unknown_products:
        done = "kept with times of 0" if choices.unknown_products == "keep" else "left out"
        report.leave_out(f"Orders for unknown products were {done}: {listed(unknown)}.")
    return replace(orders, rows=rows)


def with_details(rows: Sequence[Row], details: Rows, report: Report) -> list[Row]:
    """What the list says of each row, where the row itself is silent."""
    names, found, strangers = Names(row.name for row in rows), dict[str, Row](), []
    for detail in details.rows:
        name = names.find(detail.name)
        if name is None:
            strangers.append(quoted(detail.name))
        elif _values(found.setdefault(name, detail)) != _values(detail):
            detail.place.refuse(report, f'"{detail.name}" is listed twice, with different details')
    sheet = quoted(details.rows[0].place.sheet.name) if details.rows else ""
    if strangers:
        report.leave_out(
            f"On sheet {sheet}, these have no times and were left out: {listed(strangers)}."
        )
    if missing := [quoted(row.name) for row in rows if row.name not in found]:
        report.note(f"Sheet {sheet} does not list {listed(missing)}.")
    return [
        replace(row, product=row.product or more.product, details={**more.details, **row.details})
        if (more := found.get(row.name))
        else row
        for row in rows
    ]


def _values(row: Row) -> tuple[object, ...]:
    return row.product, {role: detail.value for role, detail in row.details.items()}
