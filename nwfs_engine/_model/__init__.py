"""Immutable values, validated once: the instance, its schedules, limits and results."""

from nwfs_engine._model.changeovers import ANY, SAME, START
from nwfs_engine._model.choosing import percent_above_best, plan_at, rank
from nwfs_engine._model.clock import SECONDS_PER_UNIT, YEARS, Clock
from nwfs_engine._model.comparison import Baseline, Comparison, compare
from nwfs_engine._model.lateness import Punctuality, late_reason, late_text, punctuality
from nwfs_engine._model.moving import (
    Moved,
    move_to_machine,
    move_together,
)
from nwfs_engine._model.operations import Operations
from nwfs_engine._model.orders import StageTime
from nwfs_engine._model.schedule import Times
from nwfs_engine._model.settings import SOLVERS, SolverSettings
from nwfs_engine._model.ticks import LONGEST_TIME
from nwfs_engine._model.use import MachineUse
from nwfs_engine._model.validation import (
    MAX_JOBS,
    MAX_MACHINES,
    MAX_PRIORITY,
    NO_MACHINE_NAME,
)
from nwfs_engine._model.verdict import mean_is_least, stated_gap, verdict

__all__ = [
    "ANY",
    "LONGEST_TIME",
    "MAX_JOBS",
    "MAX_MACHINES",
    "MAX_PRIORITY",
    "NO_MACHINE_NAME",
    "SAME",
    "SECONDS_PER_UNIT",
    "SOLVERS",
    "START",
    "YEARS",
    "Baseline",
    "Clock",
    "Comparison",
    "MachineUse",
    "Moved",
    "Operations",
    "Punctuality",
    "SolverSettings",
    "StageTime",
    "Times",
    "compare",
    "late_reason",
    "late_text",
    "mean_is_least",
    "move_to_machine",
    "move_together",
    "percent_above_best",
    "plan_at",
    "punctuality",
    "rank",
    "stated_gap",
    "verdict",
]
