"""Runs the search in worker processes, under a supervisor that keeps the clock and the best solution."""
