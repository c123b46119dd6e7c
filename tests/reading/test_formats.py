import re
from email.message import EmailMessage
from zipfile import ZipFile

import pytest

from nwfs_engine import read
from nwfs_engine._files.reading.formats import cells
from tests.reading import files
from tests.reading.files import (
    HEADER,
    SHEET_XML,
    TABLE,
    contents,
    csv,
    load_text,
    patched,
    problems,
    says,
    xlsx,
)

OLDER_FORMATS = [files.ods, files.xls, files.xlsb]


@pytest.mark.parametrize("build", [xlsx, csv, *OLDER_FORMATS])
def test_a_clean_table_reads_without_a_guess(tmp_path, build):
    loaded = read(build(tmp_path, TABLE))
    assert (contents(loaded), loaded.notes, loaded.is_ours) == (TABLE, (), False)


@pytest.mark.parametrize(("build", "name"), [(xlsx, "a.xlsm"), (xlsx, "a.csv"), (csv, "a.xls")])
def test_the_content_decides_the_format(tmp_path, build, name):
    assert contents(read(build(tmp_path, TABLE, name=name))) == TABLE


def as_strict(text):
    old, new = "schemas.openxmlformats.org", "purl.oclc.org/ooxml"
    text = text.replace(f"{old}/spreadsheetml/2006/main", f"{new}/spreadsheetml/main")
    return text.replace(f"{old}/officeDocument/2006/rel", f"{new}/officeDocument/rel")


def with_prefix(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize(
    ("change", "part"),
    [
        (as_strict, None),
        (lambda text: re.sub("<fill>.*?</fill>", "<fill/>", text), "xl/styles.xml"),
        (lambda text: text.replace("A1:D5", "A1"), SHEET_XML),
        (lambda text: re.sub(r' r="\w+"', "", text), SHEET_XML),
        (with_prefix, SHEET_XML),
    ],
    ids=["strict", "empty fills", "wrong size", "no addresses", "prefixed tags"],
)
def test_unusual_workbooks(tmp_path, change, part):
    assert contents(read(patched(xlsx(tmp_path, TABLE), change, part))) == TABLE


@pytest.mark.parametrize("build", OLDER_FORMATS)
def test_an_error_cell_is_never_taken_for_a_blank(tmp_path, build):
    path = build(tmp_path, [*TABLE, ["Pita", 4, "#DIV/0!", 9]])
    assert says(problems(path, blanks_as_zero=True), 'Sheet "Plan", cell C6', "#DIV/0!")


@pytest.mark.parametrize("build", OLDER_FORMATS)
def test_hidden_rows_in_older_formats_are_reported(tmp_path, build):
    assert says(read(build(tmp_path, TABLE, hidden_row=2)).notes, "Hidden", "Row 3")


def test_ods_durations_of_over_a_day(tmp_path):
    path = files.ods(tmp_path, [["Job", "M1", "M2"], ["A", "PT01H30M00S", "PT26H00M00S"]])
    assert contents(read(path))[1] == ["A", 90, 1560]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", ", "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(tmp_path, separator, line_end):
    assert contents(read(csv(tmp_path, TABLE, separator, line_end=line_end))) == TABLE


def test_a_declared_separator(tmp_path):
    assert contents(read(csv(tmp_path, [["sep=^"], *TABLE], "^"))) == TABLE


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((utf, "Żytni 製品") for utf in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("cp1252", "Brötchen süß"),
        ("cp1252", "Crème brûlée"),
        ("cp1250", "Część górna"),
        ("cp1250", "Řezání"),
        ("cp1251", "Ржаной хлеб"),
        ("cp1253", "Ψωμί σίκαλης"),
        ("cp1254", "Fırın ekmeği"),
        ("cp850", "Brötchen süß"),
        ("cp932", "食パン"),
        ("cp949", "작업 식빵"),
        ("gbk", "全麦面包 法棍"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    table = [*TABLE, [name, 1, 2, 4]]
    loaded = read(csv(tmp_path, table, ";", encoding))
    assert contents(loaded) == table
    assert says(loaded.notes, "encoding") != encoding.startswith("utf")


def test_one_stray_byte_does_not_garble_the_other_names(tmp_path):
    path = csv(tmp_path, [*TABLE, ["Crème brûlée", 1, 2, 4], ["Caf?", 2, 2, 2]])
    path.write_bytes(path.read_bytes().replace(b"?", b"\xe9"))
    assert [row[0] for row in contents(read(path))[-2:]] == ["Crème brûlée", "Café"]


def test_the_clipboard_uses_the_same_detector():
    text = "Week 3\r\nJob\tM1\tM2\tSumme\r\nA\t1,5\t2\t3,5\r\nB\t4\t5\t9\r\n"
    assert contents(load_text(text)) == [["Job", "M1", "M2"], ["A", 1.5, 2], ["B", 4, 5]]


def test_benchmark_text_goes_to_its_own_reader(tmp_path):
    loaded = read(csv(tmp_path, [[2, 2], [0, 5, 1, 6], [0, 7, 1, 8]], " "))
    assert contents(loaded)[1:] == [["J1", 5, 6], ["J2", 7, 8]]
    assert says(problems(csv(tmp_path, TABLE), instance="2"), "not a benchmark file")


def test_formatting_and_a_stray_cell_far_from_the_table(tmp_path):
    empty = "".join(f'<row r="{r}"><c r="A{r}" s="0"/></row>' for r in range(6, 1_048_576, 9))
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    path = patched(xlsx(tmp_path, TABLE), lambda t: t.replace("</sheetData>", empty + stray))
    loaded = read(path)
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "not used", "XFD1048576")


@pytest.mark.parametrize("build", [xlsx, *OLDER_FORMATS])
def test_a_file_cut_short_is_named_as_damaged(tmp_path, build):
    path = build(tmp_path, TABLE)
    path.write_bytes(path.read_bytes()[:600])
    assert says(problems(path), path.name, "damaged")


def test_broken_xml_is_named_as_damaged(tmp_path):
    path = patched(xlsx(tmp_path, TABLE), lambda text: text.replace("</c>", "", 1), SHEET_XML)
    assert says(problems(path), "damaged")


def test_passwords_are_named(tmp_path):
    locked = files.compound_file(tmp_path / "locked.xlsx", "EncryptedPackage", b"")
    assert says(problems(locked), "password-protected")
    manifest = {"META-INF/manifest.xml": "<manifest:encryption-data/>", "content.xml": ""}
    assert says(problems(files.zipped(tmp_path / "locked.ods", manifest)), "password-protected")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (bytes(range(256)), "not a spreadsheet"),
        (b"<html><table></table></html>", "web page"),
        (b"Dear Anna,\nsee you at noon.\n", "no table of times"),
    ],
)
def test_files_that_are_no_table(tmp_path, data, message):
    (tmp_path / "odd.csv").write_bytes(data)
    assert says(problems(tmp_path / "odd.csv"), message)


def test_a_missing_file_and_a_folder(tmp_path):
    assert says(problems(tmp_path / "gone.xlsx"), "no file")
    assert says(problems(tmp_path), "folder")


def test_size_limits_are_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_FILE_MB", 1)
    monkeypatch.setattr(cells, "MAX_UNPACKED_MB", 2)
    path = xlsx(tmp_path, TABLE)
    with ZipFile(path, "a", files.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(3 << 20))
    assert says(problems(path), "unpacks to more than the limit of 2 MB")
    path.write_bytes(bytes(2 << 20))
    assert says(problems(path), "larger than the limit of 1 MB")


@pytest.mark.parametrize(
    ("jobs", "machines", "limit"), [(2001, 2, "2,000"), (6000, 2, "2,000"), (3, 101, "100")]
)
def test_too_many_jobs_or_machines(tmp_path, jobs, machines, limit):
    header = ["Job", *(f"M{k}" for k in range(machines))]
    path = csv(tmp_path, [header, *([f"J{j}", *[7] * machines] for j in range(jobs))])
    assert says(problems(path), f"{max(jobs, machines):,}", f"the limit is {limit}")


def test_a_quantity_of_a_billion(tmp_path):
    path = xlsx(tmp_path, files.with_column("Quantity", [1, 10**9, 1, 1], at=1))
    assert says(problems(path), "cell B3", "Bagel", "2,000")


def page(rows):
    return "<html><body><table>" + "".join(
        "<tr>" + "".join(f"<td> <b>{c}</b>" for c in row) for row in rows
    )


def test_a_web_page_or_archive_under_the_name_of_a_workbook(tmp_path):
    table, path = [*TABLE, ["Żyto & co", 1, 2, 4]], tmp_path / "export.xls"
    html = page(table).replace("&", "&amp;").replace("<table>", "<table><tr><th colspan=4>Week 3")
    path.write_text(html, "utf-8")
    assert contents(read(path)) == table
    message = EmailMessage()
    message.add_related(html, subtype="html", charset="cp1250", cte="quoted-printable")
    path.write_bytes(b"MIME-Version: 1.0\r\n" + bytes(message))
    assert contents(read(path)) == table


def test_parts_are_found_wherever_the_package_puts_them(tmp_path):
    path = xlsx(tmp_path, TABLE)
    with ZipFile(path) as archive:
        parts = {name: archive.read(name).replace(b"xl/", b"book/") for name in archive.namelist()}
    files.zipped(path, {name.replace("xl/", "book/"): data for name, data in parts.items()})
    assert contents(read(path)) == TABLE


def test_a_badly_written_cell_costs_only_itself(tmp_path):
    path = xlsx(tmp_path, files.with_column("Price", [777, 1, 1, 1]))
    patched(path, lambda text: text.replace("<v>777<", "<v>7;7<").replace("<v>12<", "<v>12,5<"))
    assert contents(read(path))[1] == ["Rye", 12.5, 45, 30]


def test_korean_is_not_taken_for_chinese(tmp_path):
    table = [
        HEADER,
        *([name, 1, 2, 4] for name in ["호밀빵", "팥빵", "찹쌀떡", "밤식빵", "꽈배기"]),
    ]
    assert contents(read(csv(tmp_path, table, encoding="cp949"))) == table
