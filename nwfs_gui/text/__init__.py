"""Times and results in the window's words."""
