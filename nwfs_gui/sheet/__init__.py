"""A table that handles like a spreadsheet, shared by the jobs and the changeovers."""
