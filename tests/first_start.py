"""A first start without the wait."""

from itertools import islice

from nwfs_engine import Limit, Schedule, Stop, random_instance, solve, tradeoff
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers import api, stages, warmup
from nwfs_engine._solvers.kernels.store import Store
from nwfs_engine._solvers.lanes import Budget
from tests.plant_reference import random_plant


class HeldCompilers:
    """Makes it seem that no kernel is cached, and that a stage is compiled once it is in `done`."""

    def __init__(self, monkeypatch):
        warmup.compile_kernels()
        self.asked, self.done = set(), set()
        monkeypatch.setattr(warmup, "_compilers", self)
        monkeypatch.setattr(warmup, "_uncached", set(warmup._loaded))
        monkeypatch.setattr(warmup, "_loaded", set())

    def request(self, stages):
        self.asked.update(stages)

    def is_at_work_on(self, stage):
        return stage in self.asked and stage not in self.done


def report_late_kernels(kind):
    """In a new process: print each kernel that a search calls though its stages have not."""
    load, late = Store.load_overload, []
    Store.load_overload = lambda *args: late.append(args[0]._function.__name__) or load(*args)

    def after(needed, search):
        for stage in needed:
            stages.rehearse(stage)
        late.clear()
        for line in lines:
            search(line)
        print(*late)

    def draft(line):
        budget = Budget(stop, draft_until=bool)
        api._search(line, Limit.parse("+1%"), SolverSettings(threads=1), budget, None, None)

    stop, lines = Stop(work=150), [random_instance(40, 5)]
    if kind != "plain":
        lines = list(islice(real_lines(kind == "flexible"), 4))
    needed = stages.stages_for(lines[0])
    stages.rehearse(needed.first[0])
    assert late, "kernels are loaded in some other way now"
    after(needed.first, draft)
    after(needed.later, lambda line: (solve(line, "+1%", stop), tradeoff(line, stop)))
    calm = stages.stages_for(lines[0], calm=True).all
    after(calm, lambda line: solve(line, None, stop, previous=Schedule.following(line)))
    if kind == "plain":
        after(stages.stages_for(lines[0], "hh2").all, lambda line: solve(line, solver="hh2"))


def real_lines(flexible):
    plants = (random_plant(seed, 6 + 8 * (seed % 3), flexible) for seed in range(99))
    return (line for line in plants if line.why_not_plain and line.in_order != flexible)
