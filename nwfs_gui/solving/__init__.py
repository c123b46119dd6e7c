"""Searching in the background, and the controls that start and steer it."""
