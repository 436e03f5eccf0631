"""One module for each kind of work. Its `run` measures, checks and returns the tables."""
