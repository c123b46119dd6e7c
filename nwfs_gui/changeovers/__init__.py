"""The from/to matrix of changeover times."""

from nwfs_gui.changeovers.panel import ChangeoversPanel

__all__ = ["ChangeoversPanel"]
