"""Which cells of a table were taken for what."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.language.headings import folded, split_unit, unit_named
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Table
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

    def unit_at(self, record: int, field: int) -> str | None:
        """The unit that the cell's format shows, as `0 "min"` does, or else its heading."""
        suffixes = self.table.sheet.suffixes
        suffix = suffixes.get(self.table.position(record, field)) if suffixes else None
        return (unit_named(suffix) if suffix else None) or self.header.units.get(field)

    def name_at(self, record: int, field: int | None) -> str:
        if field is None:
            return ""
        if self.literal and self.table.text(record, field):
            return self.table.sheet.text(*self.table.position(record, field))
        return self.table.merged_text(record, field)


def described(header: Header, field: int) -> str:
    """Such as `Column D ("Total")`."""
    title = header.title(field)
    return header.body.field_name(field) + (f" ({quoted(title)})" if title else "")


def chosen_roles(header: Header, choices: ImportChoices, report: Report) -> dict[int, Role]:
    """The roles that the user gave, by field. A heading wins over a letter that reads the same."""
    table = header.body
    roles: dict[int, Role] = {}
    wishes = [*choices.roles.items(), *((name, Role.IGNORE) for name in choices.ignore)]
    for name, role in wishes:
        wanted = str(name).strip()
        by_key = [f for f in table.fields if table.field_key(f) == wanted.lstrip("$").upper()]
        exact = [f for f in table.fields if header.title(f).casefold() == wanted.casefold()]
        similar = [
            f
            for f in table.fields
            if folded(split_unit(header.title(f))[0]) == folded(wanted) != ""
        ]
        fields = exact or by_key or similar
        if not fields:
            known = listed(quoted(header.title(f) or table.field_key(f)) for f in table.fields)
            what = "row" if table.transposed else "column"
            report.refuse(f'The table has no {what} "{wanted}". It has {known}.')
        roles |= dict.fromkeys(fields, Role(role))
    for role in set(Role) - {Role.MACHINE, Role.IGNORE}:
        if len(rivals := [field for field in roles if roles[field] is role]) > 1:
            names = listed(described(header, field) for field in rivals)
            report.refuse(f'Only one of {names} can have the role "{role}".')
    return roles


def with_role(choices: ImportChoices, layout: Layout, field: int, role: Role) -> ImportChoices:
    """`choices` with one field's role changed. Most roles can belong to only one field."""
    title = layout.header.title(field)
    titles = [other.casefold() for other in layout.header.titles.values()]
    name = (
        title
        if title and titles.count(title.casefold()) == 1
        else f"${layout.table.field_key(field)}"
    )
    is_shared = role in (Role.MACHINE, Role.IGNORE)
    roles = {key: other for key, other in choices.roles.items() if is_shared or other != role}
    return replace(choices, roles=roles | {name: role.value})
