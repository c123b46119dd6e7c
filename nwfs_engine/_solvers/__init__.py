"""The solvers. They see an instance only as its increment matrix (see `problem`)."""
