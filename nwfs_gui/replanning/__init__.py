"""Changing a plan by hand: moving, pinning and holding jobs, and saying what moved."""
