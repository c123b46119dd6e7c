"""The Gantt chart.

`content` says what to draw and `frame` where; `painting` draws it, on the screen or into a picture.
`canvas` adds zooming and scrolling, `chart` the selection and keys, `gestures` the mouse, and
`view` the buttons around it. Rows, labels and the axis follow the rules in `nwfs_gui.charting`.
"""

from nwfs_gui.gantt.view import GanttView

__all__ = ["GanttView"]
