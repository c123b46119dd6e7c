"""The tabs below the Gantt chart."""
