"""Inputs other than FlatZinc: OPB, WCNF, MPS and LP, and compressed files."""
