"""Immutable values, validated once: the instance, its schedules, limits and results."""

from nwfs_engine._model.changeovers import ANY, SAME, START
from nwfs_engine._model.choosing import percent_above_best, plan_at, rank
from nwfs_engine._model.clock import SECONDS_PER_UNIT, Clock
from nwfs_engine._model.comparison import Baseline, Comparison, compare
from nwfs_engine._model.schedule import MachineUse, Times
from nwfs_engine._model.settings import SOLVERS, SolverSettings
from nwfs_engine._model.ticks import LONGEST_TIME
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES, YEARS
from nwfs_engine._model.verdict import mean_is_least, stated_gap, verdict

__all__ = [
    "ANY",
    "LONGEST_TIME",
    "MAX_JOBS",
    "MAX_MACHINES",
    "SAME",
    "SECONDS_PER_UNIT",
    "SOLVERS",
    "START",
    "YEARS",
    "Baseline",
    "Clock",
    "Comparison",
    "MachineUse",
    "SolverSettings",
    "Times",
    "compare",
    "mean_is_least",
    "percent_above_best",
    "plan_at",
    "rank",
    "stated_gap",
    "verdict",
]
