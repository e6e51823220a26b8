"""Runs several settings on several files, and says how they compare."""
