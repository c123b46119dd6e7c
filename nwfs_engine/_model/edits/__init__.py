"""Edits to the data of a plan. Each returns a new plan."""
