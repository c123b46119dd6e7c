"""Plans for the saving tests: a full one for each format, and awkward random ones."""

from dataclasses import replace
from datetime import datetime, time

from hypothesis import strategies as st

from nwfs_engine import (
    SKIP,
    Changeover,
    Downtime,
    Hours,
    Instance,
    Job,
    Limit,
    PaperParameters,
    Pin,
    Plan,
    Pool,
    Product,
    Result,
    Schedule,
)
from nwfs_engine._model.settings import SOLVERS, SolverSettings
from nwfs_engine._model.validation import RESERVED_NAMES


def every_feature():
    """What format-1.xlsx holds. The night of its start, Warsaw's clocks go forward."""
    instance = Instance(
        ["Mix", "Bake", "Total"],
        [
            Job("Rye", [12, 45, 10], 3, "Dark", datetime(2027, 3, 28, 3, 15)),
            Job("007", [8, 20.5, 0], 1, "Light", 150),
            Job("=1+1", [15, 30, 5.25], 2, "Light"),
            Job("食パン", [9, 35, 7]),
            Job("Scones", [5, 15, 5], on_hold=True),
        ],
        [
            Changeover("Mix", "*", "*", 10),
            Changeover("Mix", "*", "(same)", 0),
            Changeover("Bake", "Dark", "Light", 7.5),
            Changeover("*", "(start)", "*", 5),
        ],
        "minutes",
        datetime(2027, 3, 28, 0, 30),
        "Europe/Warsaw",
    )
    settings = SolverSettings("best", 2.5, 7, 2, PaperParameters(0.2, 0.001, 0.9, 30, 5, True))
    plan = Plan(instance, Limit("percent", 3), settings).pinned_until(60)
    schedule = Schedule(plan.instance, [0, 0, 3, 1, 2, 2, 0])
    return plan.with_result(Result(schedule, "optimal", 175.5, schedule.makespan, "best", 7, 0.25))


def every_plant_feature():
    """What format-2.xlsx holds. Never change it."""
    friday = datetime(2027, 3, 26, 18)
    products = [
        Product("Rye", [12, 40, 45, SKIP], 80),
        Product("Bun", [8, 20.5, 15, 6]),
        Product("Unordered", [1, 2, 3, 4]),
    ]
    jobs = [
        Job("Shop", [0] * 4, 3, "Rye", friday.replace(hour=21), inherits=[True] * 4, pieces=200),
        Job("Hotel", [8, 30, 15, 6], 2, "Bun", 150, priority=3, inherits=[1, 0, 1, 1]),
        Job("Monday", [SKIP, 10, 200, 9], earliest_start=datetime(2027, 3, 27, 5)),
        Job("Later", [5, 5, 5, 5], earliest_start=90),
        Job("Held", [5, 5, 5, 5], on_hold=True),
    ]
    instance = Instance(
        ["Mix", "Proof", "Bake", "Glaze"],
        jobs,
        [Changeover("Bake", "*", "*", 10), Changeover("Bake", "*", "(same)", 0)],
        "minutes",
        friday,
        "Europe/Warsaw",
        pins=[Pin(0, 0, ["Baker 2", None, "Oven B", None], [0, 7.5, 0, 0])],
        resume_at=5,
        pools=[
            Pool("Mix", ["Baker 1", "Baker 2"]),
            Pool("Proof", []),
            Pool("Bake", ["Oven A", "Oven B"]),
            Pool("Glaze", ["Baker 1"]),
        ],
        hours=[
            Hours("*", range(5), time(6), time(22)),
            Hours("Oven B", [0, 2, 3, 4], time(16, 30), time(2)),
        ],
        downtime=[
            Downtime("Oven A", 60, 90, "Burner"),
            Downtime("*", datetime(2027, 3, 27, 6), datetime(2027, 3, 27, 8), open=True),
            Downtime("Mix", datetime(2027, 3, 30), datetime(2027, 3, 31), "Holiday"),
        ],
        catalogue=products,
        last_products=[("Oven A", "Bun")],
        due_dates="meet",
    )
    units = [
        (0, 0, "Baker 2", "Oven B", None),
        (1, 52, "Baker 1", "Oven A", "Baker 1"),
        (0, 60, "Baker 2", "Oven B", None),
        (1, 75, "Baker 2", "Oven A", "Baker 1"),
        (0, 110, "Baker 2", "Oven B", None),
        (3, 140, "Baker 1", "Oven A", "Baker 1"),
        # On Monday, after the clocks have gone forward.
        (2, 3540, None, "Oven A", "Baker 1"),
    ]
    rows, starts = [unit[0] for unit in units], [unit[1] for unit in units]
    machines = [(mixer, None, oven, glazer) for *_, mixer, oven, glazer in units]
    schedule = Schedule.placed(instance, rows, starts, machines)
    result = Result(schedule, "feasible", None, 3700, "best", 7, 0.25, lateness_bound=12.5)
    return Plan(instance, Limit("none")).with_result(result)


AWKWARD = [
    *("=1+1", "#N/A", "007", "1e3", "TRUE", "2027-03-01", "<b>A", "<r>x</r>", "a&b", "'quoted"),
    *(" padded ", "two\nlines", "cr\rlf", "bell\x07", "_x0041_", "a", "A", "a 1/2", "🍞", "-"),
    *("Job", "Product", "Quantity", "Due", "On hold", "Total", "Status", "Start", "Pinned"),
    *("_x0041_x0042_", "_x005F_", "_x0041\x07", "\uffff"),
]
names = st.one_of(st.sampled_from(AWKWARD), st.text(min_size=1, max_size=8)).filter(
    lambda name: name.strip() and name not in RESERVED_NAMES
)
times = st.one_of(st.integers(0, 99), st.floats(0, 500), st.sampled_from([1 / 3, 0.1 + 0.2, 1e-7]))
moments = st.one_of(
    st.datetimes(datetime(2020, 1, 1), datetime(2040, 1, 1)).map(
        lambda moment: moment.replace(microsecond=0, fold=0)
    ),
    st.sampled_from(
        [datetime(2027, 10, 31, 1, 30), datetime(2027, 3, 28), datetime(2027, 3, 1, 6)]
    ),
)


@st.composite
def instances(draw):
    machines = draw(st.lists(names, min_size=1, max_size=3, unique=True))
    jobs = [
        Job(
            name,
            [draw(times) for _ in machines],
            draw(st.sampled_from([1, 1, 2, 3, 0])),
            draw(st.none() | names),
            draw(st.one_of(st.none(), times, moments)),
            draw(st.sampled_from([False, False, False, True])),
        )
        for name in draw(st.lists(names, max_size=5, unique=True))
    ]
    products = st.sampled_from(["*", "gone", *(job.product_name for job in jobs)])
    changeover = st.builds(
        Changeover,
        st.sampled_from(["*", *machines]),
        products | st.just("(start)"),
        products | st.just("(same)"),
        times,
    )
    return Instance(
        machines,
        jobs,
        draw(st.lists(changeover, max_size=4)),
        draw(st.sampled_from([None, "seconds", "minutes", "hours"])),
        draw(st.none() | moments),
        draw(st.sampled_from([None, "Europe/Warsaw", "America/New_York"])),
    )


@st.composite
def plans(draw):
    """In every state that the window can reach: unsolved, solved, moved by hand, edited."""
    limit = st.sampled_from([Limit(), Limit("none")]) | st.builds(
        Limit, st.sampled_from(["time", "percent"]), times
    )
    settings = st.builds(
        SolverSettings,
        st.sampled_from(SOLVERS),
        st.floats(0.01, 100),
        st.integers(0, 2**63 - 1),
        st.none() | st.integers(1, 8),
        st.builds(PaperParameters, insertion_rounds=st.integers(1, 9), keep_last=st.booleans()),
    )
    plan = Plan(draw(instances()), draw(limit), draw(settings))
    if not plan.current.rows or draw(st.integers(0, 4)) == 0:
        return plan
    plan = plan.with_schedule(Schedule(plan.instance, draw(st.permutations(plan.current.rows))))
    if draw(st.booleans()):
        plan = plan.pinned_until(draw(times))
    if draw(st.integers(0, 3)):
        plan = plan.with_result(draw(_results(plan)))
    if draw(st.integers(0, 3)) == 0:
        plan = plan.with_schedule(plan.current)
    if draw(st.integers(0, 3)) == 0:
        slower = [replace(job, times=[t + 1 for t in job.times]) for job in plan.instance.jobs]
        plan = plan.with_instance(replace(plan.instance, jobs=slower))
    return plan


@st.composite
def _results(draw, plan):
    schedule = plan.current
    worked_out = draw(st.just(schedule.mean_completion_time) | times)
    max_mct = {"time": plan.limit.value, "none": None}.get(plan.limit.kind, worked_out)
    statuses = ["optimal", "feasible"] if schedule.meets(max_mct) else ["infeasible", "unknown"]
    bounds = st.none() | times
    status, seed = draw(st.sampled_from(statuses)), plan.settings.seed
    return Result(schedule, status, max_mct, draw(bounds), "esa", seed, draw(times), draw(bounds))
