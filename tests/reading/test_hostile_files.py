"""Files that are huge, sparse or damaged are read or refused, in little memory."""

import random
import tracemalloc
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import ZipFile

import pytest

from nwfs_engine import InputError, read
from nwfs_engine._files.reading import limits
from nwfs_engine._files.reading.formats import cells, package
from tests.reading import files
from tests.reading.files import SHEET_XML, TABLE, contents, patched, problems, says, xlsx


@contextmanager
def within_megabytes(most):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < most << 20
    finally:
        tracemalloc.stop()


def ods_rows(count, cell="<table:table-cell/>"):
    return f'<table:table-row table:number-rows-repeated="{count}">{cell}</table:table-row>'


def ods_cells(count, filled=True):
    value = ' office:value-type="float" office:value="1"' * filled
    return f'<table:table-cell table:number-columns-repeated="{count}"{value}/>'


def test_a_stray_cell_in_the_far_corner_of_an_ods_sheet(tmp_path):
    stray = ods_rows(1_048_000) + ods_rows(1, ods_cells(16_000, filled=False) + ods_cells(1))
    assert contents(read(files.ods(tmp_path, TABLE, below=stray))) == TABLE


def test_a_billion_repeated_ods_cells(tmp_path):
    path = files.ods(tmp_path, TABLE, below=ods_rows(1_000_000, ods_cells(1000)))
    assert says(problems(path), '"Plan"', "limit of 1,200,000 filled cells")


def test_cells_in_the_last_column_cost_only_their_own_sheet(tmp_path):
    far = "".join(f'<row r="{r}"><c r="XFD{r}"><v>1</v></c></row>' for r in range(2, 30_000))
    path = xlsx(tmp_path, TABLE, Other=[["x"]])
    patched(path, lambda text: text.replace("</sheetData>", far + "</sheetData>"), SHEET_XML)
    with within_megabytes(250):
        loaded = read(path)
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "not used", '"Other"')
    assert says(problems(path, sheet="Other"), '"Other"', "far to the right")


def test_the_sheets_of_a_workbook_share_one_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BOOK_CELLS", 30)
    path = xlsx(tmp_path, First=TABLE, Second=TABLE)
    assert contents(read(path)) == TABLE
    assert says(problems(path, sheet="Second"), "30 in a file")


def test_too_much_text_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_TEXT_MB", 1)
    path = xlsx(tmp_path, TABLE)
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    link = b'<Relationship Id="t" Type="x/sharedStrings" Target="texts.xml"/></Relationships>'
    links = "xl/_rels/workbook.xml.rels"
    parts[links] = parts[links].replace(b"</Relationships>", link)
    files.zipped(path, parts | {"xl/texts.xml": "not even XML" * 100_000})
    assert says(problems(path), "more text than the limit of 1 MB")


def test_a_part_with_too_many_elements(tmp_path, monkeypatch):
    monkeypatch.setattr(package, "_MOST_NODES", 5000)
    path = xlsx(tmp_path, TABLE)
    patched(path, lambda text: text.replace("<fonts", "<a/>" * 6000 + "<fonts"), "xl/styles.xml")
    assert says(problems(path), "too many sheets, styles")


def test_a_text_of_nothing_but_separators(tmp_path):
    (tmp_path / "commas.csv").write_text("Job,Mix\nA,1\nB,2\n" + "," * 3_000_000)
    assert says(problems(tmp_path / "commas.csv"), "beyond the limit")


@pytest.mark.parametrize("build", [files.xls, files.xlsb, files.ods, xlsx])
def test_damage_anywhere_gives_a_plan_or_a_message(tmp_path, build):
    chance, path = random.Random(1), build(tmp_path, TABLE)
    parts = {"": path.read_bytes()}
    if build is not files.xls:
        with ZipFile(path) as archive:
            parts = {n: archive.read(n) for n in archive.namelist() if "theme" not in n}
    refused = 0
    for _ in range(80):
        name = chance.choice(list(parts))
        damaged = bytearray(parts[name])
        for _ in range(3):
            damaged[chance.randrange(min(len(damaged), 2400))] = chance.choice(b"\0\xff9\x7f")
        if name:
            files.zipped(path, parts | {name: bytes(damaged)})
        else:
            path.write_bytes(damaged)
        refused += 1
        with suppress(InputError):
            refused -= bool(read(path).plan.instance.machines)
    assert refused


def test_a_folder_that_cannot_be_entered(tmp_path, monkeypatch):
    def deny(_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "is_dir", deny)
    assert says(problems(tmp_path / "plan.xlsx"), "cannot be opened", "Permission denied")
