"""Local search: simulated annealing on the decision variables, under weighted violations.

functions, selectors, conditionals, slacks   variables that are functions of others
definitions                                  which of them to use, and in what order
views, builder, translation, load            from a problem to a graph
grading, bottlenecks                         slopes for clauses, and for flat costs
nodes, graph, globals                        incremental evaluation, with undo
sampling, moves                              what to change
weights, cooling, roulette, annealing        the search
"""
