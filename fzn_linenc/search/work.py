"""Work is counted in the engine's propagations, never in seconds, so that runs repeat exactly.

These are the rough prices of everything else.
"""

CONFLICT = 150
CALL = 500
ASSUMPTION = 4
CALLBACK = 15
CLAUSE = 8  # made and loaded
VARIABLE = 8  # decoded, or worked out from others
PRESOLVE = 40  # for each variable and constraint, when domains are narrowed again
REPORT = 6  # for each variable and constraint, when a solution is checked and printed
