"""A plan together with its bad cells, and how typing and rearranging change both."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import QCoreApplication

from nwfs_engine import InputError, Job, Plan
from nwfs_engine._edits import (
    FieldError,
    FreeNames,
    Layout,
    OrderForm,
    inserted,
    orders,
    products,
    stages,
)
from nwfs_engine._edits import jobs as edits
from nwfs_engine._model import MAX_JOBS
from nwfs_gui.document import BadCell, CellKey
from nwfs_gui.grid.columns import EARLIEST, NAME, PRODUCT, QUANTITY, TOTAL, Field, fields_for
from nwfs_gui.grid.values import field_text, read_field

_Values = dict[int, dict[Field, Any]]
_BadCells = dict[CellKey, BadCell]


@dataclass(frozen=True)
class Draft:
    """Methods raise InputError if an edit cannot be made at all."""

    plan: Plan
    bad_cells: Mapping[CellKey, BadCell]

    @cached_property
    def untimed(self) -> dict[int, Field]:
        """The cell to point at in each row that has no times, and no bad cell to explain that."""
        instance, explained = self.plan.instance, {row for row, _ in self.bad_cells}
        rows = (row for row in products.untimed_rows(instance) if row not in explained)
        return dict.fromkeys(rows, PRODUCT if instance.catalogue else 0)

    def text(self, row: int, field: Field) -> str:
        jobs = self.plan.instance.jobs
        if bad := self.bad_cells.get((row, field)):
            return bad.text
        return field_text(jobs[row], field) if row < len(jobs) else ""

    def first_difference(self, other: "Draft") -> CellKey | None:
        """The first cell that reads differently, if both have the same stages."""
        ours, theirs = self.plan.instance, other.plan.instance
        if ours.machines != theirs.machines:
            return None
        rows = {row for row, _ in self.bad_cells.keys() | other.bad_cells.keys()}
        rows |= {row for row, (a, b) in enumerate(zip_longest(ours.jobs, theirs.jobs)) if a != b}
        fields = [field for field in fields_for(ours) if field != TOTAL]
        keys = ((row, field) for row in sorted(rows) for field in fields)
        return next((key for key in keys if self.text(*key) != other.text(*key)), None)

    def with_plan(self, plan: Plan) -> "Draft":
        """The same rows and stages. Cells that waited for a product or a start are read again."""
        waiting = {
            key: bad.text
            for key, bad in self.bad_cells.items()
            if key[1] in (PRODUCT, QUANTITY, EARLIEST)
        }
        draft = Draft(plan, self.bad_cells)
        if waiting and plan is not self.plan:
            with suppress(InputError):
                return draft.with_texts(waiting)
        return draft

    def with_bad_cell(self, key: CellKey, bad: BadCell) -> "Draft":
        return Draft(edits.marked_edited(self.plan), {**self.bad_cells, key: bad})

    def with_jobs(self, layout: Layout) -> "Draft":
        rows = _destinations(layout)
        bad_cells = {
            (new_row, field): bad
            for (row, field), bad in self.bad_cells.items()
            for new_row in rows[row]
        }
        return Draft(edits.arrange_jobs(self.plan, layout), bad_cells)

    def with_stages(self, layout: Layout) -> "Draft":
        places = _destinations(layout)
        bad_cells: _BadCells = {}
        for (row, field), bad in self.bad_cells.items():
            for new_field in places[field] if isinstance(field, int) else [field]:
                bad_cells[row, new_field] = bad
        return Draft(stages.arrange_stages(self.plan, layout), bad_cells)

    def with_orders(self, jobs: Sequence[Job], replace: bool) -> "Draft":
        if replace:
            return Draft(orders.replace_orders(self.plan, jobs), {})
        return Draft(orders.add_orders(self.plan, jobs), self.bad_cells)

    def changes(self, texts: Mapping[CellKey, str]) -> dict[CellKey, str]:
        """The texts that say something new.

        That is all of a new row, and of a row that gets another product. A bad cell is read again.
        """
        texts = {key: text for key, text in texts.items() if key[1] != TOTAL}
        new = {
            key for key, text in texts.items() if key in self.bad_cells or text != self.text(*key)
        }
        reordered, rows = (
            {row for row, field in new if field == PRODUCT},
            len(self.plan.instance.jobs),
        )
        return {
            key: text
            for key, text in texts.items()
            if key in new or key[0] in reordered or key[0] >= rows
        }

    def with_texts(self, texts: Mapping[CellKey, str], day_first: bool | None = None) -> "Draft":
        """Text that is no value is kept as a bad cell. Rows past the end add jobs."""
        old_rows = len(self.plan.instance.jobs)
        rows = max((row + 1 for (row, _), text in texts.items() if text), default=0)
        if rows > MAX_JOBS:
            limit = QCoreApplication.translate("Grid", "That makes {0:,} jobs; the limit is {1:,}.")
            raise InputError(limit.format(rows, MAX_JOBS))
        grown = self.with_jobs(inserted(old_rows, old_rows, max(rows - old_rows, 0)))
        # A quantity that was too large may be pieces of the product that is named now.
        keys = ((row, QUANTITY) for row, field in texts if field == PRODUCT)
        texts = {**{key: self.text(*key) for key in keys if key in self.bad_cells}, **texts}
        bad_cells = {key: bad for key, bad in self.bad_cells.items() if key not in texts}
        values = grown._read(texts, old_rows, day_first, bad_cells)
        grown._keep_names_apart(values, old_rows, bad_cells)
        plan = edits.update_jobs(grown.plan, grown._filled(values, texts, bad_cells))
        if plan is self.plan and bad_cells != self.bad_cells:
            plan = edits.marked_edited(plan)
        return Draft(plan, bad_cells)

    def _read(
        self, texts: Mapping[CellKey, str], old_rows: int, day_first: bool | None, bad: _BadCells
    ) -> _Values:
        instance = self.plan.instance
        timed = {row for (row, field), text in texts.items() if text and isinstance(field, int)}
        values: _Values = defaultdict(dict)
        for (row, field), text in texts.items():
            unsaid = field == NAME or (isinstance(field, int) and row not in timed)
            if row >= len(instance.jobs) or (row >= old_rows and unsaid and not text):
                continue
            try:
                values[row][field] = read_field(text, field, instance, day_first)
            except ValueError as error:
                bad[row, field] = BadCell(text, str(error))
        return values

    def _filled(
        self, values: _Values, texts: Mapping[CellKey, str], bad: _BadCells
    ) -> dict[int, Job]:
        """The jobs with every value that they can take."""
        form, jobs = OrderForm(self.plan.instance), {}
        for row, fields in values.items():
            while row not in jobs:
                try:
                    jobs[row] = form.filled(self.plan.instance.jobs[row], fields)
                except FieldError as error:
                    if error.field not in fields:
                        raise
                    bad[row, error.field] = BadCell(texts.get((row, error.field), ""), str(error))
                    if fields.pop(error.field) is None and isinstance(error.field, int):
                        fields[error.field] = 0
        return jobs

    def _keep_names_apart(self, values: _Values, old_rows: int, bad: _BadCells) -> None:
        """An old row that takes another's name is a mistake; a new one is a second order of it."""
        jobs = self.plan.instance.jobs
        reason = QCoreApplication.translate("Grid", 'Another job is already called "{0}".')

        def name(row: int) -> str:
            return values.get(row, {}).get(NAME, jobs[row].name)

        # Giving a row its name back can clash with a row that has just taken that name.
        while True:
            counts = Counter(map(name, range(old_rows)))
            renamed = (row for row in values if row < old_rows and name(row) != jobs[row].name)
            clashes = [row for row in renamed if counts[name(row)] > 1]
            if not clashes:
                break
            for row in clashes:
                taken = values[row].pop(NAME)
                bad[row, NAME] = BadCell(taken, reason.format(taken))
        row_of = {name(row): row for row in range(old_rows)}
        names = FreeNames(row_of)
        for row in range(old_rows, len(jobs)):
            typed = name(row)
            first = row_of.setdefault(typed, row)
            if (free := names.like(typed)) != typed:
                product = values.get(first, {}).get(PRODUCT, jobs[first].product) or typed
                values[row] |= {NAME: free, PRODUCT: values[row].get(PRODUCT) or product}


def _destinations(layout: Layout) -> dict[int | None, list[int]]:
    places = defaultdict(list)
    for place, source in enumerate(layout):
        places[source].append(place)
    return places
