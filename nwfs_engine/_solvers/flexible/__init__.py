"""The search for flexible lines, on which jobs choose machines and overtake."""
