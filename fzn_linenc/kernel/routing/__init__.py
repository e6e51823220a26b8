"""Routes: recognised from the constraints, searched on their own, and then completed by the kernel.

`circuits` and `permutations` read a tour and its costs, and `flows` what flows along it, with the help of
`cases` and `capacities`. `tour` keeps one feasible, and `ruin` improves it.
"""
