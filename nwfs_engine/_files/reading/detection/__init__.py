"""From a table to its layout: the role of each column, and the rows that are jobs."""
