"""From a model to a smaller problem with the same solutions."""
