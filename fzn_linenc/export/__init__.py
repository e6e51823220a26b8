"""The formula as a file: DIMACS with a variable map, DRAT proofs, and the way back to a solution."""
