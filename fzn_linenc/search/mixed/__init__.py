"""Searches a model that has continuous variables, by Benders' decomposition and by branch and cut."""
