"""Compiled inner loops of the search for lines in order."""
