"""The pages of lines with due dates, hours and several machines to a stage."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest

from nwfs_engine import Downtime, Instance, Job, Limit, Pool, Result
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.output import write_pdf
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.renderer import Renderer
from tests.gui.plant_plans import MONDAY, bakehouse, day_shift, ordered
from tests.gui.print_plans import page_pixels, page_texts
from tests.plant_reference import random_plant


@pytest.fixture
def printed(tmp_path):
    def print_plan(plan, *sections, live=None, **options):
        options = PrintOptions(sections or PrintOptions().sections, "A4", **options)
        write_pdf(Renderer(Printout("Week 1", plan, live), options), tmp_path / "plan.pdf")
        return page_texts(tmp_path / "plan.pdf")

    return print_plan


def test_each_machine_or_person_gets_a_list_that_says_where_jobs_go_next(printed):
    ann, oven_a, oven_b = printed(bakehouse(), "dispatch")
    assert ann.startswith("Dispatch list: Ann") and oven_b.startswith("Dispatch list: Oven B")
    assert (
        "1 Loaf 1/2 Mix 06:00 06:20 Prove 2 Loaf 2/2 Mix 06:20 06:40 Prove "
        "3 Bun Mix 06:40 07:00 Oven A 3 Bun Pack 07:30 07:40 – 1 Loaf 1/2 Pack 08:50 09:00 –"
    ) in ann
    assert "3 Bun 07:00 07:30 Ann 1 Loaf 1/2 07:50 08:50 Ann" in oven_a
    assert re.findall(r"Loaf \S+|Bun", oven_b) == ["Loaf 2/2"]
    assert "3 Bun 06:40 07:40 Ann" in printed(bakehouse(), "start_list")[0]


def test_downtime_stands_among_the_jobs_of_its_machine(printed):
    cut, press = printed(day_shift(), "dispatch")
    assert "Axle 08:30 11:00 – DOWN: <b>Oil 11:30 14:00 Tuesday" in press
    assert "DOWN" not in cut


def test_the_chart_groups_machines_by_stage(printed):
    (page,) = printed(bakehouse(), "chart")
    assert "Mix, Pack Ann Prove Bake Oven A Oven B" in page


def test_the_chart_tells_closed_from_down_and_folds_on_request(printed):
    (folded,) = printed(day_shift(), "chart")
    (whole,) = printed(day_shift(), "chart", folded=False)
    assert "Changeover Closed Down Folded" in folded and "<b>Oil" in folded
    assert "Folded" not in whole and "20:00" in whole and "20:00" not in folded


def test_closed_time_is_shaded_on_paper():
    def grey(plan):
        options = PrintOptions(("chart",), "A4", folded=False)
        return (page_pixels(Renderer(Printout("", plan), options), 0) == 0xDC).mean()

    assert grey(day_shift()) > 0.1 > 0.01 > grey(day_shift(hours=[]))


def test_the_choice_to_fold_is_remembered():
    PrintOptions(folded=False).save()
    assert not PrintOptions.load().folded


def test_a_folded_chart_ends_its_pages_with_the_working_day(printed):
    jobs = [Job(f"J{k}", [7, 7]) for k in range(200)]
    pages = printed(day_shift(jobs=jobs, downtime=[]), "chart")
    assert len(pages) > 1
    spans = [re.search(r"(\S+ \S+) to \S+ (\S+ \S+)", page).groups() for page in pages]
    assert all(before[1] == after[0] for before, after in pairwise(spans))
    assert {f"0{day}/01/2027 06:00" for day in (5, 6)} <= {end for _, end in spans}
    assert set(re.findall(r"J\d+", " ".join(pages))) == {job.name for job in jobs}


@pytest.mark.parametrize("across", [1, 2, 5])
def test_a_folded_chart_obeys_pages_across_and_a_time_range(printed, across):
    pages = printed(day_shift(), "chart", pages_across=across, time_range=(1440, 3100))
    assert len(pages) == across
    assert set(re.findall("Axle|Beam|Cog", " ".join(pages))) == {"Beam", "Cog"}


def test_the_summary_leads_with_orders_on_time_and_gives_each_reason(printed):
    dues = {"Axle": 200, "Beam": 400, "Cog": 9000}
    jobs = [Job(name, [150, 150], due=due) for name, due in dues.items()]
    (page,) = printed(day_shift(jobs=jobs, due_dates="meet"), "summary")
    assert page.index("Orders on time 1 of 3") < page.index("Makespan")
    assert "Beam Mon 04/01/2027 12:40 22 h 20 It gives way to other orders" in page
    assert "Axle Mon 04/01/2027 09:20 1 h 40 It would be late even if it ran first" in page
    assert "Cut (bottleneck) 7 h 30 6 h 8 h 32 h 63%" in page


def test_many_late_orders_follow_the_summary_and_none_is_left_out(printed):
    jobs = [Job(f"J{k}", [10], due=10) for k in range(60)]
    summary, *rest = printed(ordered(Instance(["Oven"], jobs)), "summary")
    assert "59 orders, listed with their reasons" in summary
    listed = re.findall(r"(J\d+) 10 \d+ It gives way", " ".join(rest))
    assert listed == [job.name for job in jobs[:0:-1]]


@pytest.mark.parametrize(("jobs", "machines", "across"), [(41, 5, 0), (90, 2, 1), (300, 3, 1)])
def test_the_key_explains_exactly_the_numbers_on_its_page(printed, jobs, machines, across):
    times = [[3 + (7 * j + 5 * k) % 11 for k in range(machines)] for j in range(jobs)]
    names = [f"Centrifugal-pump-housing-for-the-northern-depot-{j + 1}" for j in range(jobs)]
    instance = Instance([f"M{k}" for k in range(machines)], list(map(Job, names, times)))
    pages = printed(ordered(instance), "chart", pages_across=across)
    entry = r"#(\d+) Centrifugal\S+-(\d+)"
    for page in pages:
        key = dict(re.findall(entry, page))
        assert set(re.findall(r"#(\d+)", re.sub(entry, "", page))) == set(key) != set()
        assert all(number == name for number, name in key.items())


def test_only_a_limit_that_the_user_set_is_stamped(printed):
    plan = replace(bakehouse(), limit=Limit("auto"), resolved_mct=60)
    assert "OVER" not in " ".join(printed(plan, "summary"))
    live = Result(plan.current, "unknown", max_mct=60)
    assert "OVER" not in " ".join(printed(plan, "summary", live=live))
    assert "OVER THE LIMIT" in printed(replace(plan, limit=Limit.parse("+1%")), "summary")[0]


def test_an_edit_that_changes_no_time_keeps_the_proof_on_paper(printed):
    plan = bakehouse(start=None)
    plan = plan.with_result(Result(plan.current, "optimal"))
    loaf, bun = plan.instance.jobs
    for edit in ({"jobs": [loaf, replace(bun, name="Roll")]}, {"start": MONDAY}):
        (page,) = printed(plan.with_instance(replace(plan.instance, **edit)), "summary")
        assert "Proven best" in page and "OUT OF DATE" not in page


def test_a_started_job_that_runs_into_a_stop_is_named_on_every_page(printed):
    plan = bakehouse().pinned_through(0)
    plan = plan.with_instance(replace(plan.instance, downtime=[Downtime("Oven A", 120, 130)]))
    assert all("Loaf 1/2 is pinned while Oven A" in page for page in printed(plan))


def test_a_line_with_no_machine_at_all_prints(printed):
    plan = ordered(Instance(["Cool"], [Job("Rye", [5], 3)], pools=[Pool("Cool", [])]))
    assert "No stage needs a machine." in printed(plan)[-1]


@pytest.mark.parametrize("seed", range(8))
def test_any_plant_lists_each_operation_once_on_its_machine(printed, seed):
    plan = ordered(random_plant(seed, 6, flexible=True))
    schedule, pages = plan.current, printed(plan)
    for machine in plan.instance.all_machines:
        own = " ".join(page for page in pages if page.startswith(f"Dispatch list: {machine} "))
        for position, label in enumerate(schedule.labels):
            visits = schedule.machine_names[position].count(machine)
            assert own.count(f" {position + 1} {label} ") == visits
