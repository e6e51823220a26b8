"""The ways to a first solution."""
