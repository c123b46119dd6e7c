"""How the labels of a table repeat, which tells a table of operations in any language."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection.layout import filled_down
from nwfs_engine._files.reading.detection.profiles import Profile
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.orientation import job_likeness
from nwfs_engine._files.reading.tables.table import Kind

_SAMPLE = 40
# So many rows do not fall into a pattern by accident.
_BEYOND_CHANCE = 9
_LONG_LINE = 30


class Repeats:
    """It looks at whole columns, as no sample keeps the pattern."""

    def __init__(self, header: Header, columns: Sequence[Profile]) -> None:
        self._header, self._columns = header, {column.field: column for column in columns}
        self._labels: dict[int, list[str]] = {}
        self._counts: dict[frozenset[int], int] = {}

    def labels(self, field: int) -> list[str]:
        if field not in self._labels:
            body = self._header.body
            self._labels[field] = filled_down(body.texts(field, body.records))
        return self._labels[field]

    def distinct(self, *fields: int) -> int:
        if (which := frozenset(fields)) not in self._counts:
            columns = list(map(self.labels, fields))
            self._counts[which] = len(
                set(zip(*columns, strict=True) if columns[1:] else columns[0])
            )
        return self._counts[which]

    def repeat(self, field: int) -> bool:
        return self.distinct(field) <= 0.75 * len(self.labels(field))

    def vary_within(self, job: int, field: int) -> bool:
        return self.distinct(job, field) > self.distinct(job)

    def are_grouped(self, field: int) -> bool:
        """Whether equal labels stand together."""
        return 1 + sum(a != b for a, b in pairwise(self.labels(field))) == self.distinct(field)

    def _are_in_order(self, job: int, stage: int) -> bool:
        """Job by job or machine by machine, and mostly in one sequence within each."""
        outer, inner = (job, stage) if self.are_grouped(job) else (stage, job)
        rows = zip(self.labels(outer), self.labels(inner), strict=True)
        links = Counter((a[1], b[1]) for a, b in pairwise(rows) if a[0] == b[0])
        is_regular = max(links.values(), default=0) > 1 and not any(
            link[::-1] in links for link in links
        )
        is_long = len(self.labels(job)) >= _BEYOND_CHANCE and self.distinct(inner) > 2
        return self.are_grouped(outer) and (is_regular or (is_long and outer == job))

    def score(self, job: int, stage: int, headed: Mapping[int, Role]) -> float | None:
        """How much the two columns are like jobs and machines; None if they cannot be.

        Both repeat, but not as a pair: a job meets a machine once.
        """
        jobs, pairs = self.labels(job), self.distinct(job, stage)
        if len(jobs) < 4 or pairs < 0.85 * len(jobs):
            return None
        names, machines = (list(dict.fromkeys(self.labels(field))) for field in (job, stage))
        is_text = [f not in self._columns or self._columns[f].is_text for f in (job, stage)]
        fullness, is_grouped = pairs / (len(names) * len(machines)), self.are_grouped(job)
        others = (column for field, column in self._columns.items() if field not in (job, stage))
        if not any(column.is_numeric or column.kinds[Kind.DATE] for column in others):
            return None
        # Labels pair up by chance in a small table, and numbers most of all, but in no order.
        is_full = pairs == len(jobs) and fullness == 1
        if headed.get(stage) is Role.STAGE and headed.get(job) is Role.JOB:
            is_likely = is_full or is_grouped
        elif is_text[1]:
            is_large = len(jobs) >= _BEYOND_CHANCE and pairs == len(jobs) and fullness >= 0.85
            is_likely = is_large or (fullness >= 0.25 and self._are_in_order(job, stage))
        else:
            is_dense = is_full or (pairs == len(jobs) >= 8 and fullness >= 0.75)
            is_likely = is_dense and len(jobs) >= 6 and self._are_in_order(job, stage)
        if not is_likely:
            return None
        is_headed = (headed.get(job) is Role.JOB) + (headed.get(stage) is Role.STAGE)
        likeness = job_likeness(names[:_SAMPLE]) - job_likeness(machines[:_SAMPLE])
        # Jobs tend to stand further left, together and in greater numbers than machines.
        as_usual = 1.4 * (job < stage) + 0.7 * is_grouped + 0.5 * (len(names) > len(machines))
        as_usual -= 2.5 * (len(machines) > max(len(names), _LONG_LINE))
        # Of two columns that say the same, words are the best name and 10, 20, 30 the worst.
        counts_steps = machines[:2] in (["10", "20"], ["0010", "0020"])
        among_equals = 0.3 * (is_text[1] - counts_steps) + fullness - (job - stage / 9) / 50
        return 2 * is_headed + likeness + as_usual + among_equals

    def count_steps(self, job: int, stage: int, field: int) -> bool:
        """Whether the column runs 1, 2, 3 or 10, 20, 30 within each job."""
        texts = self.labels(field)
        if not all(text.isdecimal() and len(text) < 10 for text in set(texts)):
            return False
        steps = list(zip(self.labels(job), map(int, texts), strict=True))
        distinct = sorted({step for _, step in steps})
        is_regular = distinct[-1] <= len(distinct) or all(step % 5 == 0 for step in distinct)
        rises = all(a <= b for (name, a), (other, b) in pairwise(steps) if name == other)
        return is_regular and rises and 1 < len(distinct) <= 2 * self.distinct(stage)
