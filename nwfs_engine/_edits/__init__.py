"""Edits to the data of a plan. Each returns a new plan."""

from nwfs_engine._edits import changeovers, jobs, layout, pins
from nwfs_engine._edits.changeovers import ChangeoverMatrix, Key, set_changeovers
from nwfs_engine._edits.jobs import name_problem, rename_product, replace_table
from nwfs_engine._edits.layout import Layout, deleted, duplicated, inserted, moved
from nwfs_engine._edits.pins import keep_through

__all__ = [
    "ChangeoverMatrix",
    "Key",
    "Layout",
    "changeovers",
    "deleted",
    "duplicated",
    "inserted",
    "jobs",
    "keep_through",
    "layout",
    "moved",
    "name_problem",
    "pins",
    "rename_product",
    "replace_table",
    "set_changeovers",
]
