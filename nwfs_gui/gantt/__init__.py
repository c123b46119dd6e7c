"""The Gantt chart.

`content` says what to draw and `frame` where; `painting` draws it, on the screen or into a picture.
`canvas` adds zooming and scrolling, `chart` the mouse and keys, and `view` the buttons around it.
"""

from nwfs_gui.gantt.view import GanttView

__all__ = ["GanttView"]
