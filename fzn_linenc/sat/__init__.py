"""Clauses, gates and SAT engines. No other package imports python-sat."""
