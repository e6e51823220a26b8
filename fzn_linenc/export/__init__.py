"""DIMACS, WCNF or OPB with a variable map, DRAT proofs, and the way back to a solution."""
