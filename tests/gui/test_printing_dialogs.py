"""The four File commands, driven through their real dialogs."""

import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QDate, QSettings, Qt, QTime, QTimer
from PySide6.QtGui import QPageRanges, QPalette
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QFileDialog,
    QLabel,
    QLineEdit,
    QProgressDialog,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine import Instance, Job, Plan
from nwfs_gui.document import BadCell, Document
from nwfs_gui.grid import JobsPanel
from nwfs_gui.printing import PrintController
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.output import paint_pages
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.renderer import Renderer
from nwfs_gui.widgets.focus import end_typing
from tests.gui.print_plans import bakery, page_pixels, page_texts, random_plan


@pytest.fixture(autouse=True)
def no_real_printers(monkeypatch, tmp_path):
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-printers"))
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)


@pytest.fixture
def document():
    return Document(bakery(), "Week 9")


@pytest.fixture
def window(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    window.show()
    return window


@pytest.fixture
def controller(document, window):
    return PrintController(document, window)


def run(action, *steps):
    """Trigger `action`, and give each dialog that then opens to the next step."""
    steps, failures = list(steps), []

    def answer():
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, QProgressDialog):
            return
        try:
            steps.pop(0)(dialog)
        except Exception as failure:
            failures.append(failure)
            dialog.reject()

    timer = QTimer(interval=5)
    timer.timeout.connect(answer)
    timer.start()
    action.trigger()
    timer.stop()
    if failures:
        raise failures[0]
    assert not steps


def button(dialog, text):
    (found,) = (
        b for b in dialog.findChildren(QAbstractButton) if b.text().replace("&", "") == text
    )
    return found


def field(dialog, name):
    (found,) = (w for w in dialog.findChildren(QWidget) if w.accessibleName() == name)
    return found


def labels(dialog):
    return [label.text() for label in dialog.findChildren(QLabel) if not label.isHidden()]


def press(text):
    # Later, so that the timer in `run` is free to answer a dialog that the button opens.
    return lambda dialog: QTimer.singleShot(0, button(dialog, text).click)


def save_as(path):
    def step(dialog):
        assert isinstance(dialog, QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.accept()

    return step


def test_export_writes_the_document_and_says_so(controller, document, qtbot, tmp_path):
    document.edit("Type", document.plan, {(0, 0): BadCell("abc", "is not a number")})
    with qtbot.waitSignal(document.message) as message:
        run(controller.export_pdf_action, save_as(tmp_path / "plan.xlsx"))
    pages = page_texts(tmp_path / "plan.xlsx.pdf")
    assert len(pages) == 8
    assert all("Week 9" in page and "CELLS TO CORRECT" in page for page in pages)
    assert "plan.xlsx.pdf" in message.args[0]


def test_a_cell_still_being_typed_is_printed(controller, document, window, qtbot, tmp_path):
    jobs = JobsPanel(document)
    QVBoxLayout(window).addWidget(jobs)
    document.typing_ends.connect(lambda: end_typing(window))
    sheet = jobs.findChild(QTableView)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    sheet.setFocus()
    sheet.setCurrentIndex(sheet.model().index(0, 0))
    for letter in "Spelt":
        qtbot.keyClick(window.focusWidget(), letter)
    run(controller.export_pdf_action, save_as(tmp_path / "plan.pdf"))
    assert "Spelt 1/3" in page_texts(tmp_path / "plan.pdf")[2]


def test_cancel_leaves_the_old_file_whole(controller, window, tmp_path, monkeypatch):
    target, paint, painted = tmp_path / "plan.pdf", Renderer.paint, []
    target.write_bytes(b"last week")

    def paint_then_cancel(renderer, painter, index, sheet):
        paint(renderer, painter, index, sheet)
        painted.append(index)
        if index == 2:
            progress = window.findChild(QProgressDialog)
            assert progress.labelText() == "Page 2 of 8"
            button(progress, "Cancel").click()

    monkeypatch.setattr(Renderer, "paint", paint_then_cancel)
    run(controller.export_pdf_action, save_as(target))
    assert painted == [0, 1, 2]
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("plan.pdf", b"last week")
    ]


def test_a_failed_write_offers_another_name(controller, tmp_path):
    (tmp_path / "week.9.pdf").mkdir()

    def read_the_reason(dialog):
        assert "could not be written: that is the name of a folder" in dialog.text()
        press("Choose Another Name…")(dialog)

    steps = (save_as(tmp_path / "week.9"), press("Replace"), read_the_reason)
    run(controller.export_pdf_action, *steps, save_as(tmp_path / "other.pdf"))
    assert len(page_texts(tmp_path / "other.pdf")) == 8


def test_with_no_printer_print_offers_a_pdf(controller, tmp_path):
    def read_the_offer(dialog):
        assert "No printer is installed" in dialog.text()
        press("Export PDF…")(dialog)

    run(controller.print_action, read_the_offer, save_as(tmp_path / "plan.pdf"))
    assert len(page_texts(tmp_path / "plan.pdf")) == 8


def test_print_sends_the_chosen_pages(controller, tmp_path, monkeypatch):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "spool.pdf"))
        dialog.printer().setPageRanges(QPageRanges.fromString("2-3"))
        return QDialog.DialogCode.Accepted

    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Office"])
    monkeypatch.setattr(QPrintDialog, "exec", choose)
    controller.print_action.trigger()
    assert [p[-11:] for p in page_texts(tmp_path / "spool.pdf")] == ["page 2 of 8", "page 3 of 8"]


def test_a_printer_gets_the_chart_turned_on_its_upright_paper(tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "spool.pdf"))
    printer.setFullPage(True)
    paint_pages(Renderer(Printout("", bakery()), PrintOptions()), printer, [0, 1], None)
    summary, chart = PdfReader(tmp_path / "spool.pdf").pages
    assert summary.mediabox == chart.mediabox
    assert "Summary" in summary.extract_text(orientations=0)
    assert "Gantt" in chart.extract_text(orientations=90)


def test_page_setup_is_remembered_unless_cancelled(controller, document, window, tmp_path):
    def change(dialog):
        field(dialog, "Paper").setCurrentText("A3")
        field(dialog, "Orientation").setCurrentText("Landscape")
        field(dialog, "Margins").setValue(20)
        field(dialog, "Font size").setValue(12)
        field(dialog, "Chart pages across").setValue(3)
        for name in ("Summary", "Start list", "Dispatch lists"):
            button(dialog, name).click()
        assert not button(dialog, "Gantt chart").isEnabled()

    run(controller.page_setup_action, change, press("Cancel"))
    assert PrintOptions.load() == PrintOptions()
    run(controller.page_setup_action, change, press("OK"))
    assert PrintOptions.load() == PrintOptions(("chart",), "A3", "landscape", 20, 12, 3)
    run(PrintController(document, window).export_pdf_action, save_as(tmp_path / "plan.pdf"))
    assert [page[:11] for page in page_texts(tmp_path / "plan.pdf")] == ["Gantt chart"] * 3


def test_damaged_settings_fall_back_to_defaults():
    for name, value in (("paper", "A9"), ("font_size", 0), ("sections", 7), ("margin_mm", "20")):
        QSettings().setValue(f"printing/{name}", value)
    assert PrintOptions.load() == PrintOptions(margin_mm=20)


def test_a_clock_range_lasts_until_another_plan_opens(controller, document, tmp_path):
    def choose_the_small_hours(dialog):
        button(dialog, "Only part of the plan").click()
        field(dialog, "From").setDate(QDate(2027, 3, 2))
        assert any("must be after" in text for text in labels(dialog))
        field(dialog, "From").setTime(QTime(1, 0))
        assert not any("must be after" in text for text in labels(dialog))

    target = tmp_path / "plan.pdf"
    run(controller.preview_action, choose_the_small_hours, press("Export PDF…"), save_as(target))
    start_list = page_texts(target)[2]
    assert "only Tue 02/03/2027 01:00 to Tue 02/03/2027 05:09" in start_list
    assert "Muffin" in start_list and "Rye" not in start_list
    document.reset(bakery(), "Week 10")
    run(controller.export_pdf_action, save_as(target))
    assert "Rye" in page_texts(target)[2]


def test_without_a_clock_a_long_plan_takes_its_range_in_hours(controller, document, tmp_path):
    document.reset(Plan(Instance(["Oven"], [Job("Rye", [60], 5)], unit="minutes")), "Loaves")

    def choose_the_second_hour(dialog):
        button(dialog, "Only part of the plan").click()
        field(dialog, "From").setValue(1)
        field(dialog, "To").setValue(2)

    run(controller.page_setup_action, choose_the_second_hour, press("OK"))
    run(controller.export_pdf_action, save_as(tmp_path / "plan.pdf"))
    assert re.findall(r"Rye \d/5", page_texts(tmp_path / "plan.pdf")[2]) == ["Rye 2/5"]


def test_preview_of_the_largest_plan_draws_only_what_is_seen(
    controller, document, qtbot, monkeypatch
):
    document.reset(random_plan(2000, 100), "Large")
    paint, painted = Renderer.paint, set()
    monkeypatch.setattr(Renderer, "paint", lambda *a: (painted.add(a[2]), paint(*a)))

    def browse(dialog):
        view, number = field(dialog, "Preview of the pages"), field(dialog, "Page")
        qtbot.keyClick(view, Qt.Key.Key_PageDown)
        assert (number.value(), field(dialog, "Go to section").currentText()) == (2, "Gantt chart")
        qtbot.keyClick(view, Qt.Key.Key_End)
        view.grab()
        assert field(dialog, "Go to section").currentText() == "Dispatch list: M100"
        assert number.value() - 1 in painted and len(painted) < 10
        field(dialog, "Zoom in").click()
        assert number.value() == number.maximum() > 5000
        field(dialog, "Chart pages across").setValue(1)
        assert any("pages across to stay readable" in text for text in labels(dialog))

    run(controller.preview_action, browse, press("Close"))


def test_preview_of_a_plan_with_no_jobs(controller, document):
    document.reset(Plan(Instance(["Mix"], [])), "")

    def look(dialog):
        button(dialog, "Only part of the plan").click()
        dialog.grab()
        assert "of 1" in labels(dialog)

    run(controller.preview_action, look, press("Close"))


def test_pages_are_the_same_under_a_dark_theme(qapp):
    renderer, light = Renderer(Printout("", bakery()), PrintOptions()), qapp.palette()
    before = [page_pixels(renderer, index) for index in range(4)]
    qapp.setPalette(QPalette(Qt.GlobalColor.darkGray, Qt.GlobalColor.black))
    try:
        renderer = Renderer(renderer.printout, renderer.options)
        assert all((page_pixels(renderer, i) == page).all() for i, page in enumerate(before))
    finally:
        qapp.setPalette(light)
