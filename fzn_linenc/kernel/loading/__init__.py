"""Restates a problem in the kernel: one rule for each kind of constraint."""
