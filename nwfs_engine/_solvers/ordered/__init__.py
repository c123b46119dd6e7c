"""The search for lines whose jobs keep one order, with dates, hours and downtime."""
