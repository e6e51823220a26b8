"""Large neighbourhood search: which variables to free, and how to hold the rest."""
