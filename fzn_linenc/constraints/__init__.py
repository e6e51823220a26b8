"""From a presolved problem to clauses, with one module for each family of constraints."""
