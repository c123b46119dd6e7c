"""The search for plain lines, on one matrix of increments, and the heuristics of the paper."""
