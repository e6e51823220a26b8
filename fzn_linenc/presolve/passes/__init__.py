"""The passes of presolve. Each gives the problem new constraints, and edits none."""
