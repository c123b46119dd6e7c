"""Knowing a table of operations, by its headings or by the way its labels repeat."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, permutations

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection.profiles import Profile, numbered_series, profiles
from nwfs_engine._files.reading.detection.repeats import Repeats
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import LABELS, Meaning, stem
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Kind

_WIDEST, _MOST_LABELS = 60, 6
_UNCLAIMED = (Meaning.MACHINE, Meaning.UNKNOWN)
_EXTRAS = (words.NUMBER, words.NAME, words.JOB, "type text")


def operation_roles(header: Header, given: Mapping[int, Role]) -> dict[int, Role] | None:
    """The columns that make up an operation; None if this is no table of them.

    There is no TIME among them if several columns could hold it.
    """
    chosen, body = set(given.values()), header.body
    if Role.MACHINE in chosen or not body.records:
        return None
    columns = [c for c in profiles(header, body.sample()) if c.field not in given]
    if pairs := _side_by_side(header, columns, given):
        return pairs
    if len(body.fields) > _WIDEST and Role.STAGE not in chosen:
        return None
    finder = _Finder(header, columns, given)
    is_told = not chosen.isdisjoint((Role.STAGE, Role.TIME, Role.END))
    return finder.roles if finder.find(is_told) or is_told else None


def _side_by_side(
    header: Header, columns: Sequence[Profile], given: Mapping[int, Role]
) -> dict[int, Role] | None:
    """One row for a job, with a machine and a time for each of its operations."""
    pairs = [
        (first, second)
        for first, second in pairwise(columns)
        if second.is_numeric and not second.is_empty and _shared(first) != _shared(second)
        if (first.is_text and first.meaning not in LABELS)
        or (
            _is_headed(first, words.MACHINE + words.STEP, numbered=True)
            and _is_timed(header, second)
        )
    ]
    titles = {(_shared(first), _shared(second)) for first, second in pairs}
    is_repeated = len(titles) == 1 and (
        all(next(iter(titles))) or (not header.records and 2 * len(pairs) >= len(columns) - 1)
    )
    if list(given.values()).count(Role.STAGE) > 1:
        return dict(given)
    if len(pairs) < 2 or not is_repeated or any(first.holds_units for first, _ in pairs):
        return None
    roles = {
        c.field: role
        for pair in pairs
        for c, role in zip(pair, (Role.STAGE, Role.TIME), strict=True)
    }
    return roles | dict(given)


def _shared(column: Profile) -> str:
    return stem(column.title) or folded(column.title)


def _is_headed(column: Profile, entries: str, numbered: bool = False) -> bool:
    return says_only(_shared(column) if numbered else column.title, entries, *_EXTRAS)


def _is_timed(header: Header, column: Profile) -> bool:
    is_headed = (
        mentions(column.title, words.TIME, words.RUNNING, "min mins sec hrs")
        or column.field in header.units
    )
    return is_headed and not column.is_text and column.kinds[Kind.DATE] == 0


class _Finder:
    def __init__(self, header: Header, columns: Sequence[Profile], given: Mapping[int, Role]):
        self._header, self._columns, self.roles = header, columns, dict(given)
        self._series = numbered_series(list(columns))
        self._repeats = Repeats(header, columns)

    def find(self, is_told: bool) -> bool:
        """Whether the table lists operations, which `is_told` if the user has said so."""
        given = dict(self.roles)
        self._by_headings()
        if not (self._has(Role.JOB, Role.STAGE) and self._is_believable()):
            headed, self.roles = self.roles, given
            if not self._by_pattern(headed):
                self.roles = headed
                if not (is_told and self._has(Role.JOB, Role.STAGE)):
                    return False
        if Role.STAGE not in given.values():
            self._look_behind_steps()
        self._find_step()
        self._find_time()
        for column in self._free():
            if column.is_text and says_only(
                _shared(column), words.ALTERNATIVE, words.MACHINE, *_EXTRAS
            ):
                self.roles[column.field] = Role.ALTERNATIVE
            elif (
                column.is_numeric
                and mentions(column.title, words.CHANGEOVER)
                and not self._has(Role.SETUP)
            ):
                self.roles[column.field] = Role.SETUP
        return self._has(Role.TIME) or self._has(Role.END) or bool(self._figures())

    def _has(self, *roles: Role) -> bool:
        return set(roles) <= set(self.roles.values())

    def _field(self, role: Role) -> int:
        return next(field for field in self.roles if self.roles[field] is role)

    def _free(self) -> list[Profile]:
        return [column for column in self._columns if column.field not in self.roles]

    def _take(self, role: Role, *groups: Sequence[Profile]) -> None:
        """The first column of the first group that has one."""
        column = next((c for group in groups for c in group if c.field not in self.roles), None)
        if column and not self._has(role):
            self.roles[column.field] = role

    def _figures(self) -> list[Profile]:
        """The columns of numbers that nothing explains."""
        return [
            c
            for c in self._free()
            if c.is_numeric
            and c.meaning in _UNCLAIMED
            and (_is_timed(self._header, c) or not c.counts_up)
        ]

    def _by_headings(self) -> None:
        machines, steps = (
            [c for c in self._columns if _is_headed(c, entries) and not c.is_empty]
            for entries in (words.MACHINE, words.STEP)
        )
        varied = [c for c in machines + steps if len(set(c.texts)) > 1]
        self._take(
            Role.STAGE,
            [c for c in varied if c.is_text],
            varied,
            [c for c in machines if c.is_text],
        )
        materials = [c for c in self._columns if says_only(c.title, words.MATERIAL, *_EXTRAS)]
        jobs, names, products, numbers = (
            [c for c in self._columns if c.meaning is m] for m in LABELS
        )
        labels = [*jobs, *products, *materials, *names, *numbers]
        stages = [field for field, role in self.roles.items() if role is Role.STAGE]
        rows = len(self._header.body.records)
        repeating = [
            c
            for c in labels
            if self._repeats.repeat(c.field)
            and self._repeats.distinct(c.field, *stages) >= 0.85 * rows
        ]
        self._take(Role.JOB, [c for c in repeating if not jobs or c in jobs], labels)

    def _has_machines(self) -> bool:
        """Whether several columns are headed like the machines of a line."""
        figures = self._figures()
        named = [
            c for c in figures if c.meaning is Meaning.MACHINE and not _is_timed(self._header, c)
        ]
        return sum(c.field in self._series or _is_work(c) or c in named for c in figures) > 1

    def _is_believable(self) -> bool:
        """A table of jobs may also have a column that names each job's machine, or its line."""
        if (
            self._repeats.repeat(self._field(Role.JOB))
            and self._repeats.distinct(self._field(Role.STAGE)) > 1
        ):
            is_timed = any(_is_timed(self._header, column) for column in self._figures())
            is_regular = self._repeats.score(
                self._field(Role.JOB), self._field(Role.STAGE), self.roles
            )
            return not self._has_machines() and (is_timed or is_regular is not None)
        figures = self._figures()
        is_timed = len(figures) == 1 and _is_timed(self._header, figures[0])
        return is_timed and not any(
            self._repeats.repeat(c.field) for c in self._free() if c.field < self._field(Role.STAGE)
        )

    def _by_pattern(self, headed: Mapping[int, Role]) -> bool:
        first = self._columns[0] if self._columns else None
        is_label = first and first.is_distinct and (first.is_text or first.meaning is Meaning.JOB)
        # In a sample of a long table, even labels that repeat look distinct.
        has_names = first and is_label and not self._repeats.repeat(first.field)
        if self._has_machines() or (has_names and len(self._figures()) != 1):
            return False
        if any(
            c.meaning is Meaning.JOB and not self._repeats.repeat(c.field) for c in self._columns
        ):
            return False
        labels = [c for c in self._columns if self._may_label(c) and self._repeats.repeat(c.field)]
        labels = sorted(labels, key=lambda c: not c.is_text)[:_MOST_LABELS]
        fields = [
            *(c.field for c in labels),
            *(f for f in self.roles if self.roles[f] in (Role.JOB, Role.STAGE)),
        ]
        scores = {
            (job, stage): score
            for job, stage in permutations(fields, 2)
            if self._fits(job, Role.JOB) and self._fits(stage, Role.STAGE)
            if (score := self._repeats.score(job, stage, headed)) is not None
        }
        if not scores:
            return False
        job, stage = max(scores, key=scores.__getitem__)
        self.roles |= {job: Role.JOB, stage: Role.STAGE}
        return True

    def _fits(self, field: int, role: Role) -> bool:
        return self.roles.get(field) is role if self._has(role) else field not in self.roles

    def _may_label(self, column: Profile) -> bool:
        is_other = column.meaning not in (*_UNCLAIMED, *LABELS, Meaning.OTHER)
        if (
            is_other
            or column.field in self._series
            or column.holds_units
            or column.kinds[Kind.DATE]
        ):
            return False
        is_whole = not (column.values % 1).any() and not _is_timed(self._header, column)
        return len(set(column.texts)) > 1 and (
            column.is_text or (is_whole and not _is_work(column))
        )

    def _look_behind_steps(self) -> None:
        """Step numbers stand for the machines only if no unknown heading has their names."""
        job, steps = self._field(Role.JOB), self._field(Role.STAGE)
        column = next(c for c in self._columns if c.field == steps)
        if not (column.is_numeric and _is_headed(column, words.STEP)):
            return
        for other in self._free():
            if other.is_text and other.meaning is Meaning.UNKNOWN and self._may_label(other):
                is_named = self._repeats.repeat(other.field)
                if is_named and self._repeats.score(job, other.field, {}) is not None:
                    self.roles |= {other.field: Role.STAGE, steps: Role.STEP}
                    return

    def _find_step(self) -> None:
        """Numbers that rise within each job, or else the operations' names."""
        job, stage = self._field(Role.JOB), self._field(Role.STAGE)
        named = (
            c for c in self._free() if _is_headed(c, f"{words.STEP} {words.MACHINE} seq sequence")
        )
        headed = [c for c in named if self._repeats.vary_within(job, c.field)]
        numbers, figures = [c for c in headed if c.is_numeric], self._figures()
        unheaded = [c for c in figures if len(figures) > 1 and not _is_timed(self._header, c)]
        self._take(
            Role.STEP,
            [c for c in numbers if not _is_headed(c, words.MACHINE)],
            [c for c in (*numbers, *unheaded) if self._repeats.count_steps(job, stage, c.field)],
            [c for c in headed if _is_headed(c, f"{words.STEP} stage")],
        )

    def _find_time(self) -> None:
        if self._has(Role.END):
            return
        timed = [
            c
            for c in self._free()
            if _is_timed(self._header, c) and not mentions(c.title, words.CHANGEOVER, words.IDLE)
            if not says_only(c.title, words.STEP, *_EXTRAS)
        ]
        plain = [c for c in timed if c.meaning in _UNCLAIMED and not _is_moment(c)]
        running = [c for c in plain if mentions(c.title, words.RUNNING, words.MACHINE)]
        self._take(Role.TIME, running, plain, [c for c in timed if c.meaning is Meaning.TOTAL])
        figures = [
            c for c in self._figures() if not (_is_moment(c) or mentions(c.title, words.CHANGEOVER))
        ]
        # A figure that is the same all through a job, such as its quantity, is no time.
        varying = [c for c in figures if self._repeats.vary_within(self._field(Role.JOB), c.field)]
        self._take(Role.TIME, *(group for group in (figures, varying) if len(group) == 1))
        starts, ends = (
            [c for c in self._free() if _is_moment(c, entries)]
            for entries in (words.START, words.END)
        )
        dates = [c for c in self._free() if c.kinds[Kind.DATE] and c.meaning is Meaning.UNKNOWN]
        if len(dates) == 2 and not figures:
            starts, ends = starts or dates[:1], ends or dates[1:]
        if starts and ends and not self._has(Role.TIME):
            self._take(Role.START, starts)
            self._take(Role.END, ends)


def _is_work(column: Profile) -> bool:
    return mentions(column.title, words.PROCESS)


def _is_moment(column: Profile, entries: str = words.START + words.END) -> bool:
    extras = (words.TIME, words.DATE, words.STEP, "planned actual scheduled")
    return not column.is_text and says_only(split_unit(column.title)[0], entries, *extras)
