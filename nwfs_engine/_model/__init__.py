"""Immutable values, validated once: the instance, its schedules, limits and results."""

from nwfs_engine._model.calendars import Closure
from nwfs_engine._model.changeovers import ANY, SAME, START, patterns_matching
from nwfs_engine._model.choosing import percent_above_best, plan_at, rank
from nwfs_engine._model.clock import SECONDS_PER_UNIT, YEARS, Clock
from nwfs_engine._model.comparison import Baseline, Comparison, compare
from nwfs_engine._model.data import DueDates
from nwfs_engine._model.lateness import LateReason, Punctuality, late_reason, late_text, punctuality
from nwfs_engine._model.moving import (
    Moved,
    carried_over,
    move_to_machine,
    move_together,
    time_conversion,
)
from nwfs_engine._model.operations import Operations
from nwfs_engine._model.orders import StageTime
from nwfs_engine._model.schedule import Times
from nwfs_engine._model.settings import SOLVERS, SolverSettings
from nwfs_engine._model.ticks import LONGEST_TIME, decimal_text, plain_number
from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._model.use import MachineUse
from nwfs_engine._model.validation import (
    MAX_ALL_MACHINES,
    MAX_DOWNTIME,
    MAX_HOURS,
    MAX_JOBS,
    MAX_MACHINES,
    MAX_PRIORITY,
    MAX_PRODUCTS,
    NO_MACHINE_NAME,
    downtime_problem,
    hours_problem,
    pool_problem,
    time_problem,
)
from nwfs_engine._model.verdict import mean_is_least, stated_gap, verdict

__all__ = [
    "ANY",
    "LONGEST_TIME",
    "MAX_ALL_MACHINES",
    "MAX_DOWNTIME",
    "MAX_HOURS",
    "MAX_JOBS",
    "MAX_MACHINES",
    "MAX_PRIORITY",
    "MAX_PRODUCTS",
    "NO_MACHINE",
    "NO_MACHINE_NAME",
    "SAME",
    "SECONDS_PER_UNIT",
    "SOLVERS",
    "START",
    "YEARS",
    "Baseline",
    "Clock",
    "Closure",
    "Comparison",
    "DueDates",
    "LateReason",
    "MachineUse",
    "Moved",
    "Operations",
    "Punctuality",
    "SolverSettings",
    "StageTime",
    "Times",
    "carried_over",
    "compare",
    "decimal_text",
    "downtime_problem",
    "hours_problem",
    "late_reason",
    "late_text",
    "mean_is_least",
    "move_to_machine",
    "move_together",
    "patterns_matching",
    "percent_above_best",
    "plain_number",
    "plan_at",
    "pool_problem",
    "punctuality",
    "rank",
    "stated_gap",
    "time_conversion",
    "time_problem",
    "verdict",
]
