"""No-wait flow shop scheduling: the least makespan within a limit on mean completion time.

The names in `__all__` are the public API, described in docs/api.md. All else is private.
"""

from nwfs_engine._dominance.rules import DominancePair, dominance
from nwfs_engine._files.reading import read
from nwfs_engine._files.workbook.writer import save
from nwfs_engine._generate import random_instance, taillard_instance
from nwfs_engine._model.changeovers import Changeover
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.line import Downtime, Hours, Pool
from nwfs_engine._model.orders import SKIP, Job, Pin, Product
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result, Tradeoff
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.settings import PaperParameters, Stop
from nwfs_engine._solvers.api import solve, tradeoff

__all__ = [
    "SKIP",
    "Changeover",
    "DominancePair",
    "Downtime",
    "Hours",
    "InputError",
    "Instance",
    "Job",
    "Limit",
    "PaperParameters",
    "Pin",
    "Plan",
    "Pool",
    "Product",
    "Result",
    "Schedule",
    "Stop",
    "Tradeoff",
    "dominance",
    "random_instance",
    "read",
    "save",
    "solve",
    "taillard_instance",
    "tradeoff",
]
