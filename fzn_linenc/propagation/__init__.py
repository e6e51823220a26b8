"""Narrows domains under constraints, with undo. There is one module for each family of constraints."""
