"""What the pages say, read back from real PDF files."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import given, settings
from pypdf import PdfReader
from PySide6.QtCore import QDate, QDateTime, QLocale, QTime
from PySide6.QtGui import QFontDatabase

from nwfs_engine import Instance, Job, Limit, Plan, Result, Schedule
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.output import write_pdf
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.renderer import Renderer
from tests.gui.print_plans import bakery, page_pixels, page_texts, random_plan
from tests.reference import instances, simulate

NOON = QDateTime(QDate(2027, 2, 28), QTime(12, 0))


@pytest.fixture
def pdf(tmp_path):
    return tmp_path / "plan.pdf"


@pytest.fixture
def printed(pdf):
    def print_plan(plan, *sections, live=None, has_bad_cells=False, **options):
        if sections:
            options["sections"] = sections
        printout = Printout("Week 9", plan, live, has_bad_cells, NOON)
        write_pdf(Renderer(printout, PrintOptions(**options)), pdf)
        return page_texts(pdf)

    return print_plan


def section(pages, title):
    return " ".join(page for page in pages if page.startswith(f"{title} "))


def operations(plan, machine):
    """Each job's name, start and finish on one machine, from the independent simulation."""
    instance, rows = plan.instance, plan.current.rows
    for row, (release, _) in zip(rows, simulate(instance, rows), strict=True):
        job = instance.jobs[row]
        start = int(release) + sum(job.times[:machine])
        yield job.name, start, start + job.times[machine]


@pytest.mark.parametrize(("jobs", "machines"), [(8, 4), (60, 5), (500, 2)])
def test_lists_hold_every_job_with_its_times(printed, jobs, machines):
    plan = random_plan(jobs, machines)
    pages = printed(plan, "start_list", "dispatch")

    def rows(title):
        found = re.findall(r"(\d+) (J\d+) ([\d,]+) ([\d,]+)", section(pages, title))
        assert [int(number) for number, *_ in found] == list(range(1, jobs + 1))
        return [(job, *(int(t.replace(",", "")) for t in times)) for _, job, *times in found]

    for machine in range(machines):
        assert rows(f"Dispatch list: M{machine + 1}") == list(operations(plan, machine))
    ends = zip(operations(plan, 0), operations(plan, machines - 1), strict=True)
    assert rows("Start list") == [(first[0], first[1], last[2]) for first, last in ends]


def test_clock_times_stand_under_their_day_on_every_sheet(printed):
    opening = datetime(2027, 1, 4, 6)
    plan = random_plan(90, 2, unit="minutes", start=opening, time_zone="UTC")
    found = []
    for page in printed(plan, "dispatch"):
        if page.startswith("Dispatch list: M2"):
            _, *days = re.split(r"\w+day,? (\d+ January 2027)", page)
            for day, text in zip(days[::2], days[1::2], strict=True):
                rows = re.findall(r"(J\d+) (\d\d:\d\d) ((?:\w{3} )?\d\d:\d\d)", text)
                found += [(day, *row) for row in rows]
    expected = []
    for job, *times in operations(plan, 1):
        start, finish = (opening + timedelta(minutes=time) for time in times)
        ends = f"{finish:%H:%M}" if finish.day == start.day else f"{finish:%a %H:%M}"
        expected.append((f"{start.day} January 2027", job, f"{start:%H:%M}", ends))
    assert found == expected


def test_the_repeated_hour_of_a_clock_change_is_told_apart(printed):
    start = datetime(2027, 10, 31, 0, 30)
    instance = Instance(["Oven"], [Job("Rye", [60], 3)], (), "minutes", start, "Europe/London")
    (page,) = printed(Plan(instance), "start_list")
    assert "Rye 2/3 01:30 BST 01:30 GMT" in page
    assert "Rye 3/3 01:30 GMT 02:30" in page


def test_times_follow_the_locale(printed):
    QLocale.setDefault(QLocale("de_DE"))
    (page,) = printed(Plan(Instance(["Ofen"], [Job("Brot", [1234.5])])), "start_list")
    assert "Brot 0 1.234,5" in page


def test_a_real_day_reaches_the_paper(printed):
    pages = printed(bakery())
    summary, start_list = section(pages, "Summary"), section(pages, "Start list")
    for fact in ("9 h 09", "1 late", "23:00 3 h 13", "#2, Bagel 2/2", "On hold Stollen × 4"):
        assert fact in summary
    assert "Prove (bottleneck) 6 h 40 0 min 2 h 29" in summary
    assert "1 Bagel 1/2 Wheat 20:00 21:30 Pinned" in start_list
    assert "4 Rye 2/3 Sourdough 22:06 Tue 00:41 Tue 03:00" in start_list
    assert "Muffin Sweet 01:03 02:13 Mon 01/03/2027 23:00 LATE 3 h 13" in start_list
    assert "On hold: do not release Stollen × 4" in start_list
    assert "3 Rye 1/3 Sourdough 21:06 21:18 10 min" in section(pages, "Dispatch list: Mix")
    chart = section(pages, "Gantt chart")
    assert all(word in chart for word in ("Tue 02/03/2027", "Changeover", "Pinned", "Late"))
    assert "Stollen" not in chart + section(pages, "Dispatch list:")


def test_every_page_has_the_name_the_time_its_number_and_its_headers(printed):
    pages = printed(random_plan(60, 3))
    for number, page in enumerate(pages, 1):
        assert "Week 9" in page
        assert page.endswith(f"Printed 28/02/2027 12:00 page {number} of {len(pages)}")
    dispatch = [page for page in pages if page.startswith("Dispatch")]
    assert [page.split()[2] for page in dispatch] == ["M1", "M1", "M2", "M2", "M3", "M3"]
    assert all("# Job Start Finish Changeover before Done" in page for page in dispatch)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (lambda plan: plan.pinned_through(3), "OUT OF DATE"),
        (lambda plan: Plan(plan.instance), "NOT SOLVED"),
        (
            lambda plan: replace(plan, limit=Limit("time", 60)),
            "OVER THE LIMIT: mean completion time is 5 h 07, limit 1 h.",
        ),
    ],
)
def test_a_doubtful_plan_says_so_on_every_page(printed, change, warning):
    assert warning.split(":")[0] not in " ".join(printed(bakery()))
    assert all(warning in page for page in printed(change(bakery())))


def test_a_limit_missed_by_seconds_shows_them(printed):
    plan = Plan(Instance(["Oven"], [Job("Rye", [90.1])], unit="minutes"), Limit("time", 90))
    assert "is 1 h 30 min 6 s, limit 1 h 30." in printed(plan, "summary")[0]


def test_a_running_search_and_bad_cells_are_declared(printed):
    plan = random_plan(3, 2)
    live = Result(Schedule(plan.instance, [1, 0, 2]), "feasible")
    (page,) = printed(plan, "start_list", live=live, has_bad_cells=True)
    assert "STILL SOLVING" in page and "CELLS TO CORRECT" in page
    assert re.findall(r"J\d", page) == ["J2", "J1", "J3"]


def test_only_a_proof_prints_proven_best(printed):
    plan = random_plan(3, 2)
    assert "Proven" not in printed(plan, "summary")[0]
    assert "Proven best" in printed(plan.with_result(Result(plan.current, "optimal")), "summary")[0]


def test_a_long_chart_is_tiled_with_names_and_axis_on_every_page(printed):
    plan = random_plan(120, 4)
    pages = printed(plan, "chart")
    assert len(pages) > 1
    spans = []
    for page in pages:
        heading = re.search(r"([\d,]+) to ([\d,]+) . part \d+ of \d+ M1 M2 M3 M4 [\d,]+ \d", page)
        spans.append([int(time.replace(",", "")) for time in heading.groups()])
    assert (spans[0][0], spans[-1][1]) == (0, plan.current.makespan)
    assert all(before[1] == after[0] for before, after in pairwise(spans))
    assert set(re.findall(r"J\d+", " ".join(pages))) == set(plan.current.labels)


def page_count(plan, **options):
    return len(Renderer(Printout("", plan), PrintOptions(("chart",), **options)).pages)


def test_pages_across_are_obeyed_unless_the_chart_would_be_a_smear():
    plan = random_plan(20, 5, unit="minutes")
    assert [page_count(plan, pages_across=n) for n in (1, 2, 7, 40)] == [1, 2, 7, 40]
    long_plan = random_plan(500, 20)
    assert 10 < page_count(long_plan, pages_across=1) < page_count(long_plan)


def test_a_standstill_neither_squeezes_the_chart_nor_prints_empty_pages():
    plan = random_plan(60, 5)
    pinned = plan.pinned_through(29)
    paused = pinned.with_instance(replace(pinned.instance, resume_at=10**8))
    assert page_count(plan) <= page_count(paused) <= page_count(plan) + 2


def test_a_hundred_machines_run_down_the_chart_and_keep_a_one_page_summary(printed):
    summary, *chart = printed(random_plan(3, 100), "summary", "chart", pages_across=1)
    assert "busiest of 100 machines" in summary
    assert all(page.startswith("Gantt chart") for page in chart)
    assert set(re.findall(r"M\d+", " ".join(chart))) == {f"M{k + 1}" for k in range(100)}


def test_a_time_range_limits_the_chart_and_the_lists(printed):
    plan = Plan(Instance.from_times([[10, 10]] * 6))
    _, chart, start_list, first, second = printed(plan, time_range=(20, 40))
    assert "20 to 40" in chart
    jobs = [sorted(set(re.findall(r"J\d", page))) for page in (chart, start_list, first, second)]
    assert jobs == [["J2", "J3", "J4"], ["J3", "J4"], ["J3", "J4"], ["J2", "J3"]]
    assert all("in this time range" in page for page in printed(plan, time_range=(900, 999))[1:])


def test_long_and_non_latin_names_and_markup_stay_whole(printed):
    long = "Seeded rye on sourdough with pumpkin, sliced, 750 g, for the northern depot, export"
    names = [long, "Хлеб бородинский", "Żurek & Ψωμί", "<b>A</b>", "=1+1", "Muffin\nfilled", "{0}"]
    instance = Instance(["Печь <i>"], [Job(name, [5]) for name in names])
    (page,) = printed(Plan(instance), "dispatch", font_size=12)
    assert page.startswith("Dispatch list: Печь <i>")
    for name in names:
        assert " ".join(name.split()) in page


def test_a_search_finds_spaces_ligatures_and_chinese_characters(printed, pdf):
    names = ["Fine waffle mix", "大米 面包"]
    if not QFontDatabase.families(QFontDatabase.WritingSystem.SimplifiedChinese):
        names.pop()
    printed(Plan(Instance(["Oven"], [Job(name, [5]) for name in names])), "start_list")
    text = PdfReader(pdf, strict=True).pages[0].extract_text()
    assert all(name in text for name in names)


def test_no_jobs_is_one_page_that_says_so(printed):
    (page,) = printed(Plan(Instance(["Mix"], [Job("Rye", [5], on_hold=True)])), "dispatch")
    assert "There are no jobs to schedule" in page and "On hold Rye" in page


@pytest.mark.parametrize("orientation", ["portrait", "landscape", "automatic"])
@pytest.mark.parametrize(
    ("paper", "size"), [("A4", (595, 842)), ("A3", (842, 1191)), ("Letter", (612, 792))]
)
def test_paper_and_orientation(printed, pdf, paper, size, orientation):
    printed(random_plan(3, 1), "summary", "chart", paper=paper, orientation=orientation)
    pages = PdfReader(pdf).pages
    sideways = [orientation == "landscape", orientation != "portrait"]
    assert [(p.mediabox.width, p.mediabox.height) for p in pages] == [
        size[::-1] if turned else size for turned in sideways
    ]
    assert not any(page.images for page in pages)


@pytest.mark.parametrize("orientation", ["portrait", "landscape"])
@pytest.mark.parametrize("font_size", [7, 14])
def test_nothing_is_drawn_in_the_margins(orientation, font_size):
    plan = bakery()
    jobs = [replace(job, name=job.name * 40, product=job.name * 9) for job in plan.instance.jobs]
    machines = [name * 30 for name in plan.instance.machines]
    plan = plan.with_instance(replace(plan.instance, jobs=jobs, machines=machines))
    printout = Printout("Week 9 " * 30, replace(plan, limit=Limit("time", 1)), has_bad_cells=True)
    options = PrintOptions(paper="A4", orientation=orientation, font_size=font_size, margin_mm=25)
    renderer = Renderer(printout, options)
    for index in range(len(renderer.pages)):
        ink = page_pixels(renderer, index) < 255
        # Two pixels to the millimetre, and one for a line's own width.
        assert 0 < ink.sum() == ink[49:-49, 49:-49].sum()


@settings(max_examples=25)
@given(instances())
def test_any_small_plan_lists_each_unit_once_per_machine(printed, instance):
    plan = Plan(instance)
    pages = printed(plan)
    for machine in instance.machines:
        listed = re.findall(r"J\d(?: \d/\d)?", section(pages, f"Dispatch list: {machine}"))
        assert tuple(listed) == plan.current.labels
