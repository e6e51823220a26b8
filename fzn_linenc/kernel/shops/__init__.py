"""Shops: operations that run on machines, one at a time. They are recognised, searched alone, and completed.

`machines` reads the unary resources from the constraints, `probing` asks the kernel what follows from each
start, and `shop` joins the two. `schedule` turns an order into times, and `annealing` improves the order.
Where tasks share their resources there is no shop, and `serial` only builds a first schedule.
"""
