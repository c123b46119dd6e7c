import re
from dataclasses import replace
from datetime import datetime
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from nwfs_engine import Instance, Job, Plan, read, save
from nwfs_engine._files.workbook.overwriting import reason_to_keep
from tests.saving.plans import every_feature

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def add_costs(book):
    sheet = book.create_sheet("Costs", 1)
    for row in [("Item", "Price"), ("Flour", 2.5), ("Total", "=B2*4"), (datetime(2027, 3, 1),)]:
        sheet.append(row)
    sheet["A2"].font = Font(bold=True, color="FFFF0000")
    sheet["A2"].comment = Comment("ask the mill", "")
    sheet["A2"].hyperlink = "prices.pdf"
    sheet["B2"].number_format = '0.000 "kg"'
    sheet.column_dimensions["A"].width = 33
    sheet.merge_cells("D1:E2")
    sheet.add_table(Table(displayName="Prices", ref="A1:B2"))
    green = PatternFill(bgColor="FF00FF00")
    sheet.conditional_formatting.add("B2", CellIsRule("greaterThan", ["2"], fill=green))
    sheet.print_area = "A1:B4"
    book.defined_names.add(DefinedName("Flour", attr_text="Costs!$B$2"))
    book.create_sheet("Old").sheet_state = "hidden"


def rewrite(path, change):
    with ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    change(parts)
    with ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def add_part(parts, name, kind, content):
    parts[f"xl/{name}"] = content
    link = f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{name}"/></Relationships>'
    links, types = "xl/_rels/workbook.xml.rels", "[Content_Types].xml"
    parts[links] = parts[links].replace("</Relationships>", link)
    kind = f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"
    entry = f'<Override PartName="/xl/{name}" ContentType="{kind}"/></Types>'
    parts[types] = parts[types].replace("</Types>", entry)


def as_excel_saves_it(parts):
    """With the formula's result, a shared text, and the sheet left selected."""
    sheet = re.sub(r"</f><v ?/>", "</f><v>10</v>", parts["xl/worksheets/sheet2.xml"])
    sheet = sheet.replace('t="inlineStr"><is><t>Total</t></is>', 't="s"><v>1</v>')
    parts["xl/worksheets/sheet2.xml"] = sheet.replace("<sheetView ", '<sheetView tabSelected="1" ')
    texts = '<si><t>x</t></si><si><r><t xml:space="preserve">Łą </t></r><r><t>&amp;</t></r></si>'
    add_part(parts, "sharedStrings.xml", "sharedStrings", f'<sst xmlns="{MAIN}">{texts}</sst>')


@pytest.fixture
def with_costs(edited):
    path = edited(add_costs)
    rewrite(path, as_excel_saves_it)
    return path


def test_added_sheets_survive_any_number_of_saves(with_costs):
    plan = every_feature().unpinned()
    for _ in range(2):
        assert reason_to_keep(with_costs) is None
        save(plan, with_costs)
    assert read(with_costs).plan == plan
    book = openpyxl.load_workbook(with_costs)
    costs = book["Costs"]
    assert book.sheetnames[:3] + book.sheetnames[-1:] == ["Jobs", "Costs", "Changeovers", "Old"]
    assert [cell.value for cell in costs["A"]] == ["Item", "Flour", "Łą &", datetime(2027, 3, 1)]
    assert costs["B3"].value == "=B2*4"
    assert openpyxl.load_workbook(with_costs, data_only=True)["Costs"]["B3"].value == 10
    flour = costs["A2"]
    assert (flour.font.b, flour.font.color.rgb) == (True, "FFFF0000")
    assert (flour.comment.text, flour.hyperlink.target) == ("ask the mill", "prices.pdf")
    assert (costs["B2"].number_format, costs.column_dimensions["A"].width) == ('0.000 "kg"', 33)
    assert (str(costs.merged_cells), costs.tables["Prices"].ref) == ("D1:E2", "A1:B2")
    assert costs.conditional_formatting["B2"][0].dxf.fill.bgColor.rgb == "FF00FF00"
    assert (book.defined_names["Flour"].value, book["Old"].sheet_state) == ("Costs!$B$2", "hidden")
    assert costs.print_area == "'Costs'!$A$1:$B$4"
    assert not costs.sheet_view.tabSelected


def test_the_styles_do_not_pile_up(with_costs):
    sizes = []
    for _ in range(3):
        save(every_feature(), with_costs)
        with ZipFile(with_costs) as archive:
            sizes.append(archive.getinfo("xl/styles.xml").file_size)
    assert sizes[1] == sizes[2]


def test_a_copy_takes_the_added_sheets_along(with_costs, tmp_path):
    save(every_feature(), tmp_path / "copy.xlsx", based_on=with_costs)
    assert openpyxl.load_workbook(tmp_path / "copy.xlsx")["Costs"]["B2"].value == 2.5


def test_sheets_that_formulas_may_refer_to_stay_when_they_are_empty(with_costs):
    empty = Plan(Instance(["Mix"], []))
    save(empty, with_costs)
    assert "Summary" in openpyxl.load_workbook(with_costs).sheetnames
    assert read(with_costs).plan == empty


def test_links_to_other_workbooks_stay(with_costs):
    def link(parts):
        book = f'<externalBook xmlns:r="{LINKS}" r:id="a"/>'
        content = f'<externalLink xmlns="{MAIN}">{book}</externalLink>'
        add_part(parts, "externalLinks/externalLink1.xml", "externalLink", content)
        parts["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="a" Type="{LINKS}/externalLinkPath" Target="mill.xlsx" '
            'TargetMode="External"/></Relationships>'
        )
        entry = f'<externalReference xmlns:r="{LINKS}" r:id="externalLink"/>'
        listed = f"</sheets><externalReferences>{entry}</externalReferences>"
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("</sheets>", listed)

    rewrite(with_costs, link)
    save(every_feature(), with_costs)
    (kept,) = openpyxl.load_workbook(with_costs)._external_links
    assert kept.file_link.Target == "mill.xlsx"


def test_dates_counted_from_1904_keep_their_days(edited):
    path = edited(lambda book: (setattr(book, "epoch", MAC_EPOCH), add_costs(book)))
    save(every_feature(), path)
    assert read(path).plan == every_feature()
    assert openpyxl.load_workbook(path)["Costs"]["A4"].value == datetime(2027, 3, 1)


def test_a_width_that_was_set_follows_its_column_and_the_others_are_fitted_anew(edited):
    plan = Plan(Instance(["Mix"], [Job("A", [5])]))
    path = edited(lambda book: setattr(book["Jobs"].column_dimensions["E"], "width", 30.5), plan)
    longer = Job("A name that needs a much wider column", [5], on_hold=True)
    for _ in range(2):
        save(Plan(replace(plan.instance, jobs=[longer])), path)
    sheet = openpyxl.load_workbook(path)["Jobs"]
    assert (sheet["F1"].value, sheet.column_dimensions["F"].width) == ("Mix", 30.5)
    assert sheet.column_dimensions["A"].width > len(longer.name)
    assert sheet.column_dimensions["E"].width < 15


def test_a_table_of_ours_that_an_added_formula_uses_is_protected(edited):
    def edit(book):
        book["Changeovers"].add_table(Table(displayName="Cleaning", ref="A1:D5"))
        book.create_sheet("Sums")["A1"] = "=SUM(Cleaning[Time])"

    assert 'the table "Cleaning"' in reason_to_keep(edited(edit))
