"""Linear constraints to clauses. This package knows nothing of FlatZinc."""
