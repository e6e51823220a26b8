"""Satisfaction, enumeration and optimisation on top of a SAT engine."""
