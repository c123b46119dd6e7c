"""The machines of each stage, from a row of counts or from a list on a sheet of its own."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from nwfs_engine._files.reading.contents.cell_reader import Place
from nwfs_engine._files.reading.detection.profiles import profiles
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import says_only
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.tables.lists import Names, list_header
from nwfs_engine._files.reading.tables.table import Table
from nwfs_engine._files.reading.values import parse_quantity
from nwfs_engine._model.line import Pool
from nwfs_engine._model.validation import MAX_ALL_MACHINES, NO_MACHINE_NAME

_ABOUT = (words.MACHINE, words.STEP, words.NAME, words.NUMBER)
_WIDEST = 30


def counted_pool(stage: str, place: Place, report: Report) -> list[Pool]:
    """Nothing for a blank, a single machine, or a count that cannot be used."""
    count = place.sheet.cell(*place.position)
    with suppress(ValueError):
        if 0 < (number := 1 if count is None else parse_quantity(count)) <= MAX_ALL_MACHINES:
            return [Pool.counted(stage, number)] if number > 1 else []
    whole = f"must be a whole number from 1 to {MAX_ALL_MACHINES}"
    place.refuse(report, f'the number of machines at "{stage}" {whole}')
    return []


def listed_pools(table: Table, stages: Sequence[str], report: Report) -> list[Pool] | None:
    """From stages beside a count, or beside their machines' names; None for any other table."""
    if len(table.fields) > _WIDEST or len(table.records) > 2 * MAX_ALL_MACHINES:
        return None
    names = Names(stages)
    header = list_header(table, names)
    columns = profiles(header, header.body)
    link = next((c for c in columns if c.is_text and names.share_of(c.texts) > 0.5), None)
    if link is None:
        return None
    rows = [(r, s) for r in header.body.records if (s := names.find(table.text(r, link.field)))]
    others = [c for c in columns if c is not link]
    counts = [
        c for c in others if c.is_numeric and says_only(c.title, words.MACHINE_COUNT, *_ABOUT)
    ]
    machines = [c for c in others if c.is_text and says_only(c.title, words.MACHINE, *_ABOUT)]
    if counts and len({stage for _, stage in rows}) == len(rows):
        places = ((s, Place(table.sheet, table.position(r, counts[0].field))) for r, s in rows)
        pools = [pool for stage, place in places for pool in counted_pool(stage, place, report)]
    elif machines and len(columns) <= 3 and not any(c.is_numeric for c in columns):
        listed = defaultdict[str, dict[str, None]](dict)
        for record, stage in rows:
            listed[stage][table.text(record, machines[0].field) or stage] = None
        pools = [Pool(s, [m for m in listed[s] if m != NO_MACHINE_NAME]) for s in listed]
    else:
        return None
    report.note(f"The machines of each stage were taken from the table at {table.place}.")
    return pools
