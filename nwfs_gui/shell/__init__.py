"""What surrounds the panes: the bars, the headline, the layout and process-wide chores."""
