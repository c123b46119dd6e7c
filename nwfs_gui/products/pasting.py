"""Where the rows of a pasted product list belong."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication

from nwfs_engine import InputError, Instance
from nwfs_engine._edits import all_products
from nwfs_gui.grid.pasting import Block, is_time
from nwfs_gui.sheet.model import Place


def cells_by_name(block: Block, titles: Sequence[str], instance: Instance) -> dict[Place, str]:
    """Each row goes to the product that it names, or to a new one. Headings place the columns."""
    folded = {title.casefold(): column for column, title in enumerate(titles)}
    first = [cell.casefold() for cell in block[0]]
    is_heading = first[0] in ("", titles[0].casefold()) and all(c in folded for c in first[1:])
    if is_heading or (any(first[1:]) and not any(map(is_time, first[1:]))):
        columns, block = [0, *(_column(cell, folded) for cell in block[0][1:])], block[1:]
    elif len(first) > len(titles):
        text = QCoreApplication.translate("Products", "{0} columns were pasted, and {1} fit here.")
        raise InputError(text.format(len(first), len(titles)))
    else:
        columns = list(range(len(first)))
    known = all_products(instance)
    spelled = {name.casefold(): name for name in known} | {name: name for name in known}
    row_of = {product.name: row for row, product in enumerate(instance.catalogue)}
    texts: dict[Place, str] = {}
    for number, (typed, *cells) in enumerate(block, 1):
        if not typed and not any(cells):
            continue
        name = spelled.get(typed) or spelled.get(typed.casefold(), typed)
        row = row_of.setdefault(name, len(row_of))
        if not name or (row, 0) in texts:
            twice = QCoreApplication.translate("Products", 'Pasted row {0} is "{1}" once more.')
            unnamed = QCoreApplication.translate("Products", "Pasted row {0} has no product name.")
            raise InputError((twice if name else unnamed).format(number, name))
        pairs = zip(columns, [name, *cells], strict=True)
        texts |= {(row, column): text for column, text in pairs if column >= 0}
    return texts


def _column(heading: str, folded: dict[str, int]) -> int:
    """-1 for a column without a heading."""
    if not heading or heading.casefold() in folded:
        return folded.get(heading.casefold(), -1)
    if heading.casefold().startswith(("batch", "lot size")):
        return max(folded.values()) - 1
    text = QCoreApplication.translate("Products", 'The heading "{0}" is no stage of this line.')
    raise InputError(text.format(heading))
