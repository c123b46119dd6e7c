"""The machines of each stage, and when they work."""

from nwfs_gui.line.panel import LinePanel

__all__ = ["LinePanel"]
