"""The user's choices about single columns and rows, which name them by heading or letter."""

from collections.abc import Sequence
from dataclasses import replace

from nwfs_engine._files.reading.choices import SHARED_ROLES, ImportChoices, Role, RowUse
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.machine_rows import row_label
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.workbook.layout import key


def column_name(header: Header, field: int) -> str:
    """What to call a column in a choice: its heading, unless another has the same."""
    title, titles = header.title(field), [other.casefold() for other in header.titles.values()]
    is_clear = title and titles.count(title.casefold()) == 1
    return title if is_clear else f"${header.body.field_key(field)}"


def fields_named(header: Header, name: str) -> list[int]:
    """By heading or letter, perhaps after the sheet's name and "!". A heading wins."""
    table, wanted = header.body, str(name).strip()
    sheet, mark, rest = wanted.rpartition("!")
    if mark and key(sheet) == key(table.sheet.name):
        wanted = rest
    by_key = [f for f in table.fields if table.field_key(f) == wanted.lstrip("$").upper()]
    exact = [f for f in table.fields if header.title(f).casefold() == wanted.casefold()]
    similar = [
        f for f in table.fields if folded(split_unit(header.title(f))[0]) == folded(wanted) != ""
    ]
    return exact or by_key or similar


def chosen_roles(header: Header, choices: ImportChoices, report: Report) -> dict[int, Role]:
    """The roles that the user gave, by field."""
    roles: dict[int, Role] = {}
    for name, role in [*choices.roles.items(), *((name, Role.IGNORE) for name in choices.ignore)]:
        roles |= dict.fromkeys(fields_named(header, name), Role(role))
    may_pair = list(roles.values()).count(Role.STAGE) == list(roles.values()).count(Role.TIME)
    for role in set(Role) - {*SHARED_ROLES, *((Role.STAGE, Role.TIME) if may_pair else ())}:
        if len(rivals := [field for field in roles if roles[field] is role]) > 1:
            names = listed(described(header, field) for field in rivals)
            report.refuse(f'Only one of {names} can have the role "{role}".')
    return roles


def refuse_unknown_columns(
    layouts: Sequence[Layout], choices: ImportChoices, report: Report
) -> None:
    """Those that the user named, but that none of the tables has."""
    header, table = layouts[0].header, layouts[0].table
    unit_words = {
        key(layout.table.text(record, field))
        for layout in (layouts if choices.units else ())
        for field in layout.fields(Role.UNIT)
        for record in layout.records
    }
    with_units = (name for name in choices.units if key(name) not in unit_words)
    for name in (*choices.roles, *choices.ignore, *with_units):
        if not any(fields_named(layout.header, name) for layout in layouts):
            known = listed(quoted(header.title(f) or table.field_key(f)) for f in table.fields)
            what = "row" if table.transposed else "column"
            report.refuse(f'The table has no {what} "{str(name).strip()}". It has {known}.')


def with_role(
    choices: ImportChoices, layout: Layout, field: int, role: Role, is_joined: bool = False
) -> ImportChoices:
    """`choices` with one field's role changed. Most roles can belong to only one field."""
    roles = {
        name: other
        for name, other in choices.roles.items()
        if not (fields := fields_named(layout.header, name))
        or (fields != [field] and (role in SHARED_ROLES or other != role))
    }
    return replace(choices, roles=roles | {_name(layout, field, is_joined): role.value})


def with_unit(
    choices: ImportChoices, layout: Layout, field: int, unit: str, is_joined: bool = False
) -> ImportChoices:
    """`choices` with one field's unit changed, or with "" left to the sheet."""
    units = {n: u for n, u in choices.units.items() if field not in fields_named(layout.header, n)}
    return replace(choices, units=units | ({_name(layout, field, is_joined): unit} if unit else {}))


def with_row_use(choices: ImportChoices, layout: Layout, record: int, use: RowUse) -> ImportChoices:
    """`choices` with one row's use changed, under its label unless another row has the same."""
    label = row_label(layout, record)
    labels = [key(row_label(layout, other)) for other in layout.header.body.records]
    name = (
        label
        if label and labels.count(key(label)) == 1
        else f"${layout.table.flipped().field_key(record)}"
    )
    return replace(choices, rows={**choices.rows, name: use.value})


def given_unit(choices: ImportChoices, layout: Layout, field: int) -> str:
    names = (name for name in choices.units if field in fields_named(layout.header, name))
    return next((choices.units[name] for name in names), "")


def _name(layout: Layout, field: int, is_joined: bool) -> str:
    """Where tables are joined, a choice names its sheet too."""
    name = column_name(layout.header, field)
    return f"{layout.table.sheet.name}!{name}" if is_joined else name
