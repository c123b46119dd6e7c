"""Edits to the data of a plan. Each returns a new plan, or raises InputError with the reason."""

from nwfs_engine._edits import (
    breakdown,
    changeovers,
    delay,
    jobs,
    layout,
    line,
    orders,
    pins,
    products,
    stages,
    start,
    tomorrow,
)
from nwfs_engine._edits.changeovers import ChangeoverMatrix, Key, set_changeovers
from nwfs_engine._edits.filling import FieldError, OrderForm
from nwfs_engine._edits.layout import Layout, deleted, duplicated, inserted, moved
from nwfs_engine._edits.names import FreeNames, name_problem, spelled_as
from nwfs_engine._edits.products import all_products

__all__ = [
    "ChangeoverMatrix",
    "FieldError",
    "FreeNames",
    "Key",
    "Layout",
    "OrderForm",
    "all_products",
    "breakdown",
    "changeovers",
    "delay",
    "deleted",
    "duplicated",
    "inserted",
    "jobs",
    "layout",
    "line",
    "moved",
    "name_problem",
    "orders",
    "pins",
    "products",
    "set_changeovers",
    "spelled_as",
    "stages",
    "start",
    "tomorrow",
]
