"""From the cells of a layout to jobs and changeovers."""
