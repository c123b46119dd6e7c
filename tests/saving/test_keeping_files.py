import errno
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment

from nwfs_engine._files import atomic
from nwfs_engine._files.workbook.overwriting import reason_to_keep


@pytest.fixture
def old_file(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"old")
    return path


def test_a_full_disk_leaves_the_old_file_and_no_litter(old_file):
    def fill_disk(file):
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError) as raised:
        atomic.replace_file(old_file, fill_disk)
    assert atomic.failure_reason(raised.value) == "the disk is full"
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [b"old"]


def test_dying_mid_write_leaves_the_old_file(old_file):
    code = (
        "import os, sys; from nwfs_engine._files.atomic import replace_file;"
        "replace_file(sys.argv[1], lambda f: (f.write(b'half'), f.flush(), os._exit(9)))"
    )
    assert subprocess.run([sys.executable, "-c", code, old_file]).returncode == 9
    assert old_file.read_bytes() == b"old"


def test_a_brief_lock_is_waited_out(old_file, monkeypatch):
    refusals, rename = [PermissionError(), PermissionError()], atomic._swap

    def locked_at_first(source, target):
        if refusals:
            raise refusals.pop()
        rename(source, target)

    monkeypatch.setattr(atomic, "_swap", locked_at_first)
    atomic.replace_file(old_file, lambda file: file.write(b"new"))
    assert old_file.read_bytes() == b"new"


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX matters")
def test_links_and_permissions_survive(old_file):
    old_file.chmod(0o640)
    link = old_file.with_name("link.xlsx")
    link.symlink_to(old_file)
    atomic.replace_file(link, lambda file: file.write(b"new"))
    assert link.is_symlink()
    assert (old_file.read_bytes(), old_file.stat().st_mode & 0o777) == (b"new", 0o640)


@pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
@pytest.mark.parametrize("content", [b"n", b"much newer"])
def test_the_owner_and_group_survive(old_file, monkeypatch, may_give_away, content):
    os.chown(old_file, 1234, 4321)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", Mock(side_effect=PermissionError))
    atomic.replace_file(old_file, lambda file: file.write(content))
    assert (old_file.stat().st_uid, old_file.stat().st_gid) == (1234, 4321)
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [content]


def test_a_disk_that_fills_while_copying_in_place_leaves_the_old_content(old_file, monkeypatch):
    monkeypatch.setattr(atomic, "_take_on_ownership", lambda *_: False)
    monkeypatch.setattr(os, "fsync", Mock(side_effect=[None, OSError(errno.ENOSPC, ""), None]))
    with pytest.raises(OSError):
        atomic.replace_file(old_file, lambda file: file.write(b"much newer"))
    assert old_file.read_bytes() == b"old"


@pytest.mark.skipif(os.name != "nt", reason="only Windows has ReplaceFile")
def test_windows_replaces_without_a_rename_which_would_drop_the_access_list(old_file, monkeypatch):
    monkeypatch.setattr(Path, "replace", Mock(side_effect=AssertionError))
    atomic.replace_file(old_file, lambda file: file.write(b"new"))
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [b"new"]


@pytest.mark.parametrize(
    ("name", "windows_code", "reason"),
    [
        (r"Z:\plans\what?.xlsx", None, "that name"),
        (r"Z:\plans\plan.xlsx", None, "network"),
        (r"Z:\plans\plan.xlsx", 64, "network"),
        (r"Z:\plans\plan.xlsx", 123, "that name"),
        (r"Z:\plans\plan.xlsx", 1392, "the system's words"),
    ],
)
def test_an_invalid_argument_is_a_bad_name_only_if_the_name_is_bad(name, windows_code, reason):
    error = OSError(errno.EINVAL, "The system's words.", name)
    error.winerror = windows_code
    assert reason in atomic.failure_reason(error)


def add_chart(book, sheet=None):
    chart = BarChart()
    chart.add_data(Reference(book["Jobs"], 6, 2, 6, 4))
    (sheet or book["Summary"]).add_chart(chart)


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        (lambda book: book.create_sheet("Setup times"), "read as changeovers"),
        (lambda book: add_chart(book, book.create_sheet("Costs")), "charts"),
        (lambda book: book["Schedule"].cell(2, 5, "=1+2"), "formulas (sheet Schedule, cell E2)"),
        (lambda book: book["Schedule"].cell(3, 20, "ring Ann"), "cell T3"),
        (lambda book: book["Schedule"].cell(12, 1, "ring Ann"), "cell A12"),
        (lambda book: book["Summary"].cell(40, 1, "ring Ann"), "sheet Summary"),
        (lambda book: book["Summary"].cell(3, 3, "ring Ann"), "sheet Summary"),
        (lambda book: book["Gantt"].cell(5, 9, "ring Ann"), "sheet Gantt"),
        (lambda book: book["Gantt"].cell(20, 1, 12), "sheet Gantt"),
        (lambda book: book["Schedule"].cell(1, 20, "Actual start"), "cell T1"),
        (lambda book: book["Schedule"].cell(4, 8, "done"), "cell H4"),
        (lambda book: book["Schedule"].cell(12, 2, "ring Ann"), "cell B12"),
        (lambda book: book["Changeovers"].cell(2, 5, "ask Ann"), "sheet Changeovers, cell E2"),
        (lambda book: book["Jobs"].cell(2, 12, "ask Ann"), "sheet Jobs, cell L2"),
        (lambda book: setattr(book["Jobs"]["A2"], "hyperlink", "drawing.pdf"), "links"),
        (lambda book: book["Settings"].append(["Shift", "night"]), "sheet Settings"),
        (lambda book: setattr(book["Jobs"]["A2"], "comment", Comment("rush", "")), "comments"),
        (add_chart, "charts"),
        (lambda book: book.remove(book["Settings"]), "not saved"),
    ],
)
def test_what_the_user_added_is_protected(edited, edit, named):
    assert named in reason_to_keep(edited(edit))


def test_plain_edits_may_be_saved_over(edited):
    def edit(book):
        book["Jobs"].append(["Rush", None, 1, None, None, 1, 2, 3])
        book["Jobs"]["F1"] = "Mixer"

    assert reason_to_keep(edited(edit)) is None


def test_an_unreadable_file_is_protected(old_file):
    assert "not saved over" in reason_to_keep(old_file)


def test_a_workbook_that_lost_its_properties_is_still_judged_by_its_cells(edited):
    def drop_properties(book):
        book.custom_doc_props.props.clear()

    assert reason_to_keep(edited(drop_properties)) is None
    assert "Gantt" in reason_to_keep(
        edited(lambda book: (drop_properties(book), book["Gantt"].cell(20, 1, "ring Ann")))
    )


def test_the_first_format_1_workbook_may_be_saved_over():
    assert reason_to_keep(Path(__file__).with_name("format-1.xlsx")) is None
