"""The product list as a sheet, with one empty row at the end for the next product."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from nwfs_engine import SKIP, InputError, Instance, Plan, Product
from nwfs_engine._edits import FreeNames, Layout, all_products, deleted, name_problem, products
from nwfs_engine._model import LONGEST_TIME
from nwfs_gui.document import Document
from nwfs_gui.grid.numbers import is_skip, read_count, read_stage_time, time_cell, typed_time
from nwfs_gui.grid.strict import StrictModel, Texts
from nwfs_gui.products.pasting import cells_by_name
from nwfs_gui.sheet.clipboard import Clip
from nwfs_gui.sheet.model import Area, Cell, Place


class ProductsModel(StrictModel):
    """The columns are the name, the stages, the batch size and the number of orders."""

    # Typing or pasting has changed the list; this is the instance from before.
    changed_from = Signal(object)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(document, parent)
        self._new_names: dict[int, str] = {}
        self.show_all()

    @property
    def batch_column(self) -> int:
        return len(self.instance.machines) + 1

    def titles(self) -> Sequence[Cell]:
        numbers = *self.instance.machines, self.tr("Batch size"), self.tr("Orders")
        return [Cell(self.tr("Product")), *(Cell(title, number=True) for title in numbers)]

    def count_rows(self) -> int:
        self._orders = Counter(job.product_name for job in self.instance.jobs)
        return len(self.instance.catalogue) + 1

    def filled(self) -> Place:
        return len(self.instance.catalogue) - 1, self.batch_column + 1

    def look(self, row: int, column: int) -> Cell:
        is_count = column > self.batch_column
        if row >= len(self.instance.catalogue):
            hint = "" if column else self.tr("New product")
            return Cell(hint, muted=True, italic=True, shaded=is_count)
        product = self.instance.catalogue[row]
        if column == 0:
            return Cell(product.name, flagged=not products.has_times(product.times))
        if column < self.batch_column:
            return time_cell(product.times[column - 1])
        return Cell(self.value(row, column), number=True, muted=is_count, shaded=is_count)

    def value(self, row: int, column: int) -> str:
        if row >= len(self.instance.catalogue):
            return ""
        product = self.instance.catalogue[row]
        if column > self.batch_column:
            return str(self._orders[product.name])
        if column == self.batch_column:
            return str(product.batch_size or "")
        return typed_time(product.times[column - 1]) if column else product.name

    def describe(self, row: int, column: int) -> str:
        if row >= len(self.instance.catalogue):
            return self.tr("Type or paste here to add products.")
        if column == self.batch_column:
            return self.tr("Pieces made at once. With a batch size, an order's Qty is in pieces.")
        product = self.instance.catalogue[row]
        untimed = "" if products.has_times(product.times) else self.tr("It has no times yet.")
        return f"{product.name}\n{untimed}".strip()

    def row_name(self, row: int) -> str:
        return self.value(row, 0) or self._new_names.get(row) or self.tr("Row {0}").format(row + 1)

    def refusal(self, row: int, column: int) -> str | None:
        is_count = column > self.batch_column
        return self.tr("Orders are counted from the Jobs tab.") if is_count else None

    def suggestions(self, column: int) -> Iterable[str]:
        return () if column else self.unlisted()

    def unlisted(self) -> list[str]:
        return [name for name in self.instance.products if not self.instance.product_named(name)]

    def enter(self, texts: Texts, label: str) -> bool:
        before = self.instance
        is_done = super().enter(texts, label)
        if self.instance is not before:
            self.changed_from.emit(before)
        return is_done

    def edited(self, plan: Plan, texts: Texts) -> Plan:
        catalogue = plan.instance.catalogue
        names = {row: text for (row, column), text in texts.items() if column == 0}
        self._new_names = {row: name for row, name in names.items() if row >= len(catalogue)}
        rows = {row for (row, _), text in texts.items() if text or row < len(catalogue)}
        free = FreeNames([*all_products(plan.instance), *names.values()])
        usual, blank = products.usual_times(plan.instance.jobs), [0] * len(plan.instance.machines)
        changes = {}
        for row in sorted(rows):
            if row < len(catalogue):
                changes[row] = catalogue[row]
            else:
                name = names.get(row) or free.numbered(self.tr("Product"), row + 1)
                changes[row] = Product(name, usual.get(name, blank))
        # Skips come last, so that a row never passes through having nothing else.
        for (row, column), text in sorted(texts.items(), key=lambda cell: is_skip(cell[1])):
            if row in changes and (text or column or row < len(catalogue)):
                with self.naming(row, column):
                    changes[row] = self._with_text(changes[row], column, text, plan.instance)
        with self.naming(*next(iter(texts))) if len(texts) == 1 else nullcontext():
            return products.update_products(plan, changes)

    def arrange(self, label: str, layout: Layout) -> bool:
        before = self.instance
        is_done = not self.apply(label, partial(products.arrange_products, layout=layout))
        if self.instance is not before:
            self.changed_from.emit(before)
        return is_done

    def clear(self, areas: Sequence[Area], label: str) -> None:
        """Clearing whole rows deletes their products."""
        if all(len(area.columns) == self.columnCount() for area in areas):
            rows = {row for area in areas for row in area.rows}
            self.arrange(label, deleted(len(self.instance.catalogue), rows))
        else:
            super().clear(areas, label)

    def paste(self, clip: Clip, area: Area) -> Area | None:
        """Rows with names go by name, so that a list in another order renames nothing."""
        if area.first[1] or clip.width == 1:
            return super().paste(clip, area)
        if not self.within_reach(len(clip.rows) * clip.width):
            return None
        before = len(self.instance.catalogue)
        try:
            texts = cells_by_name(clip.rows, [title.text for title in self.titles()], self.instance)
        except InputError as error:
            self.reported.emit(self.tr("Not changed. {0}").format(error), True)
            return None
        if not (texts and self.enter(texts, self.tr("Paste Products"))):
            return None
        first = min(row for row, _ in texts) if len(self.instance.catalogue) == before else before
        return Area.between((first, 0), (first, 0))

    def _with_text(self, product: Product, column: int, text: str, instance: Instance) -> Product:
        if column == 0:
            if problem := name_problem(text):
                raise InputError(problem)
            return replace(product, name=text)
        if column == self.batch_column:
            size = read_count(text) if text else None
            if size is not None and not 1 <= size <= LONGEST_TIME:
                raise InputError(
                    self.tr("A batch holds from 1 to {0:,} pieces.").format(LONGEST_TIME)
                )
            return replace(product, batch_size=size)
        if not text:
            raise InputError(
                self.tr("The time is empty. Type 0 for no work, or - to skip the stage.")
            )
        times = list(product.times)
        times[column - 1] = read_stage_time(text, instance.unit)
        if all(time == SKIP for time in times):
            raise InputError(self.tr("A product cannot skip every stage."))
        return replace(product, times=times)
