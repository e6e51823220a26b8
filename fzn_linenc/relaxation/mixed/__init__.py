"""Continuous variables: their exact values for given integers, their bounds, and their columns."""
