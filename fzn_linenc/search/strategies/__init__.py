"""The strategies that take turns at a problem, and their schedule."""
