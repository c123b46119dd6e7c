"""The grid of jobs and machines."""

from nwfs_gui.grid.panel import JobsPanel

__all__ = ["JobsPanel"]
