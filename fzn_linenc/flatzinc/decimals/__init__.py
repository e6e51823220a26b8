"""Restates a model with floats over integers, exactly. Only such a model imports this package."""
