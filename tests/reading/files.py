"""Builders of the files that the reading tests open, and the one table that most of them hold."""

import struct
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

import nwfs_engine
from nwfs_engine._files.reading.choices import ImportChoices
from nwfs_engine._files.reading.source import Source

HEADER = ["Job", "Mix", "Proof", "Bake"]
ROWS = [["Rye", 12, 45, 30], ["Bagel", 8, 20, 16], ["Brioche", 15, 60, 25], ["Bun", 7, 33, 11]]
TABLE = [HEADER, *ROWS]
SHEET_XML = "xl/worksheets/sheet1.xml"


def contents(loaded):
    """The machines and jobs in the shape of TABLE."""
    instance = loaded.plan.instance
    return [["Job", *instance.machines], *([job.name, *job.times] for job in instance.jobs)]


def says(texts, *phrases):
    """Whether one of the notes or problems has all the phrases."""
    return any(all(phrase in text for phrase in phrases) for text in texts)


def problems(path, **choices):
    with pytest.raises(nwfs_engine.InputError) as refusal:
        nwfs_engine.read(path, **choices)
    return refusal.value.problems


def with_column(title, values, at=4, table=TABLE):
    return [[*row[:at], v, *row[at:]] for row, v in zip(table, [title, *values], strict=True)]


def transposed(table):
    return [list(column) for column in zip(*table, strict=True)]


def xlsx(folder, rows=None, edit=None, name="plan.xlsx", **sheets):
    """`rows` go on a last sheet, Plan, which `edit` may then change."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in (sheets | ({} if rows is None else {"Plan": rows})).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    if edit:
        edit(sheet)
    book.save(folder / name)
    return folder / name


def csv(folder, rows, separator=",", encoding="utf-8", line_end="\n", name="plan.csv"):
    lines = (separator.join("" if cell is None else str(cell) for cell in row) for row in rows)
    (folder / name).write_bytes("".join(line + line_end for line in lines).encode(encoding))
    return folder / name


def zipped(path, parts):
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def patched(path, change, part=None):
    """The workbook with `change` applied to the text of one part, or of all."""
    with ZipFile(path) as archive:
        old = {name: archive.read(name).decode() for name in archive.namelist()}
    new = {name: change(text) if part in (name, None) else text for name, text in old.items()}
    assert new != old
    return zipped(path, new)


def ods(folder, rows, hidden_row=None, below=""):
    def cell(value):
        if value == "#DIV/0!":
            kind = 'table:formula="of:=1/0" office:value-type="string" office:string-value="" '
            kind += 'calcext:value-type="error"'
        elif str(value).startswith("PT"):
            kind = f'office:value-type="time" office:time-value="{value}"'
        elif isinstance(value, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        "<table:table-row{}>{}</table:table-row>".format(
            ' table:visibility="collapse"' * (index == hidden_row), "".join(map(cell, row))
        )
        for index, row in enumerate(rows)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Plan">{body}{below}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    parts = {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    return zipped(folder / "plan.ods", parts)


def xls(folder, rows, hidden_row=None, first_column_format="General"):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def beginning(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    sheet = beginning(0x10)
    for r, row in enumerate(rows):
        sheet += record(0x208, struct.pack("<H10xI", r, 0x20 * (r == hidden_row)))
        for c, value in enumerate(row):
            place = struct.pack("<HHH", r, c, c == 0)
            if value == "#DIV/0!":
                sheet += record(0x205, place + bytes([7, 1]))
            elif isinstance(value, str):
                text = struct.pack("<HB", len(value), 1) + value.encode("utf-16-le")
                sheet += record(0x204, place + text)
            else:
                sheet += record(0x203, place + struct.pack("<d", value))
    code = first_column_format.encode("utf-16-le")
    styles = record(0x41E, struct.pack("<HHB", 164, len(code) // 2, 1) + code)
    styles += b"".join(record(0xE0, struct.pack("<2xH16x", number)) for number in (0, 164))
    start = 20 + len(styles) + 20 + 4
    listing = record(0x85, struct.pack("<IHBB", start, 0, 4, 1) + "Plan".encode("utf-16-le"))
    stream = beginning(5) + styles + listing + record(0x0A) + sheet + record(0x0A)
    return compound_file(folder / "plan.xls", "Workbook", stream)


def compound_file(path, name, stream):
    """One stream of eight sectors, after a sector each for the table and the directory."""
    free, end = 0xFFFFFFFF, 0xFFFFFFFE

    def entry(title, kind, child, start, size):
        title = f"{title}\0".encode("utf-16-le")
        return struct.pack(
            "<64sHBBIII36xIQ", title, len(title), kind, 1, free, free, child, start, size
        )

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x9I109I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0, *[free] * 108
    )
    table = struct.pack("<128I", 0xFFFFFFFD, end, *range(3, 10), end, *[free] * 118)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 2, 4096)
    path.write_bytes(header + table + directory.ljust(512, b"\0") + stream.ljust(4096, b"\0"))
    return path


def xlsb(folder, rows, hidden_row=None):
    def record(kind, body=b""):
        tag = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
        return bytes([*tag, len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    size = struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)
    sheet = record(129) + record(148, size) + record(145)
    for r, row in enumerate(rows):
        sheet += record(0, struct.pack("<I7xB5x", r, 0x10 * (r == hidden_row)))
        for c, value in enumerate(row):
            place = struct.pack("<II", c, 0)
            if value == "#DIV/0!":
                sheet += record(3, place + bytes([7]))
            elif isinstance(value, str):
                sheet += record(6, place + wide(value))
            else:
                sheet += record(5, place + struct.pack("<d", value))
    listing = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Plan"))
    links = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        '<Relationship Id="rId1" Target="{}" Type="http://schemas.openxmlformats.org/'
        'officeDocument/2006/relationships/{}"/></Relationships>'
    )
    parts = {
        "_rels/.rels": links.format("xl/workbook.bin", "officeDocument"),
        "xl/workbook.bin": record(131) + record(143) + listing + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": links.format("worksheets/sheet1.bin", "worksheet"),
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    return zipped(folder / "plan.xlsb", parts)


def load_text(text, **choices):
    return Source.from_text(text).examine(ImportChoices(**choices)).result()
