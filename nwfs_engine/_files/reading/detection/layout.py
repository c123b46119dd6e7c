"""Which cells of a table were taken for what."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import accumulate

from nwfs_engine._files.reading.choices import SHARED_ROLES, ImportChoices, Role
from nwfs_engine._files.reading.language.headings import Meaning, meaning
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.workbook.layout import key


@dataclass(frozen=True)
class Layout:
    """The role of each of the table's fields, and the `records` that are jobs or operations.

    A `literal` table is one that this product saved: its text is taken exactly as it stands.
    """

    table: Table
    header: Header
    roles: Mapping[int, Role]
    records: Sequence[int]
    literal: bool = False
    # The names that its other sheets show to have been saved; None if they do not tell.
    saved_names: Set[str] | None = None
    # The format of a literal table.
    version: int = 0
    # The records that give each machine's count or setup time.
    machine_counts: Sequence[int] = ()
    setup_times: Sequence[int] = ()

    def fields(self, role: Role) -> list[int]:
        return [field for field in self.table.fields if self.roles.get(field) is role]

    def field(self, role: Role) -> int | None:
        return next(iter(self.fields(role)), None)

    def is_unscheduled(self, record: int) -> bool:
        held = any(self.table.text(record, field) for field in self.fields(Role.HOLD))
        return held or any(self.table.number(record, f) == 0 for f in self.fields(Role.QUANTITY))

    def was_saved(self, record: int) -> bool:
        """As far as the other sheets can tell: they list only the jobs that are scheduled."""
        name = self.name_at(record, self.field(Role.JOB))
        return key(name) in (self.saved_names or ()) or self.is_unscheduled(record)

    def name_at(self, record: int, field: int | None) -> str:
        if field is None:
            return ""
        if self.literal and self.table.text(record, field):
            return self.table.sheet.text(*self.table.position(record, field))
        return self.table.merged_text(record, field)

    def names(self, field: int) -> list[str]:
        """One for each record."""
        texts = zip(self.records, self.table.texts(field, self.records), strict=True)
        return [text or self.table.merged_text(record, field) for record, text in texts]

    def filled_down(self, role: Role) -> list[str]:
        """For each record, the name in the column with that role, or the last one above."""
        field, body = self.field(role), self.header.body
        if field is None:
            return [""] * len(self.records)
        names = dict(zip(body.records, filled_down(body.texts(field, body.records)), strict=True))
        return [names[record] for record in self.records]

    def holds_numbers(self, field: int) -> bool:
        """Under a heading that does not explain them."""
        is_open = meaning(self.header.title(field)) in (Meaning.MACHINE, Meaning.UNKNOWN)
        return is_open and any(self.table.kind(r, field) is Kind.NUMBER for r in self.records[:20])

    def is_headed(self, field: int) -> bool:
        return meaning(self.header.title(field)) is not Meaning.UNKNOWN


def filled_down(texts: Sequence[str]) -> list[str]:
    """A label written once stands for the rows below it."""
    return list(accumulate(texts, lambda above, text: text or above))


def described(header: Header, field: int) -> str:
    """Such as `Column D ("Total")`."""
    title = header.title(field)
    return header.body.field_name(field) + (f" ({quoted(title)})" if title else "")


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
    """`choices` with one field's role changed. Most roles can belong to only one field.

    Where tables are joined, the choice names its sheet.
    """
    name = column_name(layout.header, field)
    roles = {
        other_name: other
        for other_name, other in choices.roles.items()
        if not (fields := fields_named(layout.header, other_name))
        or (fields != [field] and (role in SHARED_ROLES or other != role))
    }
    name = f"{layout.table.sheet.name}!{name}" if is_joined else name
    return replace(choices, roles=roles | {name: role.value})
