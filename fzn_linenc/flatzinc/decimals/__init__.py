"""Restates floats over integers where that is exact, and the rest as rows. Other models never import this."""
