"""Branch and cut, and the heuristics that propose solutions."""
