"""Workbook format 1: writing a plan, and restoring what the Jobs sheet does not hold."""
