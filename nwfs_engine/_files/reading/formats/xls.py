"""Cells of .xls files, through xlrd."""

import io
from functools import partial

import xlrd
from olefile import OleFileIO

from nwfs_engine._files.reading.formats.building import (
    EPOCH_1900,
    EPOCH_1904,
    Cells,
    Shelf,
    shown_as,
)
from nwfs_engine._files.reading.formats.number_formats import PLAIN, Style, cell_styles
from nwfs_engine._files.reading.sheet import Area, Cell, Sheet, Unreadable

_SMALLEST_SECTOR = 512


def read_xls(data: bytes) -> list[Sheet]:
    """Raises PermissionError if the file has a password, and ValueError if it is damaged."""
    try:
        book = xlrd.open_workbook(
            file_contents=_records(data),
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        codes = {number: entry.format_str or "" for number, entry in book.format_map.items()}
        struck = {font.font_index for font in book.font_list if font.struck_out}
        styles = cell_styles(
            {number: code for number, code in codes.items() if code},
            ((xf.format_key, xf.font_index in struck) for xf in book.xf_list),
        )
        shelf = Shelf()
        for index, name in enumerate(book.sheet_names()):
            sheet = book.sheet_by_index(index)
            shelf.add(name, bool(sheet.visibility), partial(_fill, sheet, styles))
            book.unload_sheet(index)
        return shelf.sheets
    except xlrd.XLRDError as error:
        raise PermissionError if "encrypted" in str(error) else ValueError from error
    except (AssertionError, AttributeError, TypeError, xlrd.formula.FormulaError) as error:
        # xlrd meets damaged records with whatever error they happen to cause.
        raise ValueError from error


def _records(data: bytes) -> bytes:
    """xlrd's own reader of the container never ends on some damaged files."""
    if _SMALLEST_SECTOR * int.from_bytes(data[44:48], "little") > len(data):
        raise ValueError("a table of sectors longer than its file")
    with OleFileIO(io.BytesIO(data)) as file:
        # An .xlsx file with a password is wrapped in the container of the older format.
        if file.exists("EncryptedPackage"):
            raise PermissionError
        name = "Workbook" if file.exists("Workbook") else "Book"
        # A chain of sectors that loops is followed for as long as the stated size.
        sizes = (file.get_size(name), file.root.size, file.sectorsize * file.num_mini_fat_sectors)
        if not sizes[0] or max(sizes) > len(data):
            raise ValueError("a stream longer than its file")
        return file.openstream(name).read() or b"\0"


def _fill(sheet: xlrd.sheet.Sheet, styles: list[Style], cells: Cells) -> None:
    epoch = EPOCH_1904 if sheet.book.datemode else EPOCH_1900
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            stored, number = sheet.cell_value(row, column), sheet.cell_xf_index(row, column)
            style = styles[number] if number < len(styles) else PLAIN
            value: Cell
            if kind == xlrd.XL_CELL_TEXT:
                value = stored or None
            elif kind == xlrd.XL_CELL_ERROR:
                value = Unreadable.of_code(stored)
            else:
                is_truth = kind == xlrd.XL_CELL_BOOLEAN
                value = bool(stored) if is_truth else shown_as(float(stored), style, epoch)
            cells.put(row, column, value, style)
    cells.hidden_rows.update(row for row, info in sheet.rowinfo_map.items() if info.hidden)
    cells.hidden_columns.update(at for at, info in sheet.colinfo_map.items() if info.hidden)
    cells.merged += (
        Area(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells
    )
