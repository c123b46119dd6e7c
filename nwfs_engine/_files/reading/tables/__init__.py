"""Finding the tables on a sheet, and the one that holds the jobs."""
