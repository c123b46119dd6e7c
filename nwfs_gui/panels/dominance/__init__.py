"""The Dominance tab: which of two jobs may always go first when they run back to back."""

from nwfs_gui.panels.dominance.panel import DominancePanel

__all__ = ["DominancePanel"]
