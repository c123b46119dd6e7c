"""Which cells of a table were taken for what."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import accumulate

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.language.headings import Meaning, meaning
from nwfs_engine._files.reading.report import quoted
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

    @property
    def lists_operations(self) -> bool:
        """They name their machines, or have a step and a time under each machine that can do it."""
        roles = set(self.roles.values())
        return Role.STAGE in roles or {Role.JOB, Role.STEP, Role.MACHINE} <= roles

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
    return list(texts if all(texts) else accumulate(texts, _or_above))


def _or_above(above: str, text: str) -> str:
    return text or above


def described(header: Header, field: int) -> str:
    """Such as `Column D ("Total")`."""
    title = header.title(field)
    return header.body.field_name(field) + (f" ({quoted(title)})" if title else "")
