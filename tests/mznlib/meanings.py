"""What the globals mean, written from MiniZinc's documentation. None stands for an absent value."""

from itertools import accumulate, combinations, pairwise


def present(xs):
    return [x for x in xs if x is not None]


def distinct(xs, exempt=()):
    counted = [x for x in present(xs) if x not in exempt]
    return len(set(counted)) == len(counted)


def inverse(f, g):
    pairs = {(i, j) for i, j in zip(f.indices, f) if j is not None}
    return pairs == {(i, j) for j, i in zip(g.indices, g) if i is not None}


def table(xs, rows):
    return any(all(x == cell or None in (x, cell) for x, cell in zip(xs, row)) for row in rows)


def subcircuit(xs):
    moving = {i for i in xs.indices if xs.at(i) != i}
    node, tour = min(moving, default=None), set()
    for _ in moving:
        node = xs.at(node)
        tour.add(node)
    return tour == moving


def circuit(xs):
    return subcircuit(xs) and all(xs.at(i) != i for i in xs.indices)


def optional_circuit(xs):
    filled = type(xs)([i if x is None else x for i, x in zip(xs.indices, xs)], xs.indices.start)
    return subcircuit(filled) and all(xs.at(i) != i for i in xs.indices)


def cumulative(starts, durations, demands, capacity):
    tasks = [task for task in zip(starts, durations, demands) if task[0] is not None]
    return all(sum(r for s, d, r in tasks if s <= time < s + d) <= capacity for time in present(starts))


def cumulatives(starts, durations, demands, machines, bounds, sign):
    tasks = list(zip(starts, durations, demands, machines))
    moments = {(m, time) for s, d, _, m in tasks for time in range(s, s + d)}
    return all(
        sign * sum(r for s, d, r, m in tasks if m == machine and s <= time < s + d)
        <= sign * bounds.at(machine)
        for machine, time in moments
    )


def apart(origins, sizes, strict):
    boxes = [
        list(zip(corner, size))
        for corner, size in zip(zip(*origins), zip(*sizes))
        if None not in corner and (strict or all(size))
    ]
    return all(
        any(a + a_size <= b or b + b_size <= a for (a, a_size), (b, b_size) in zip(one, other))
        for one, other in combinations(boxes, 2)
    )


def disjunctive(starts, durations, strict=False):
    return min(durations, default=0) >= 0 and apart([starts], [durations], strict)


def nfa(xs, _states, _symbols, moves, start, accepting):
    states = {start}
    for x in xs:
        cells = [moves[q - 1][x - moves.columns.start] for q in states if x in moves.columns]
        states = {q for cell in cells for q in (cell if isinstance(cell, frozenset) else {cell}) if q}
    return bool(states & accepting)


def cost_regular(xs, states, symbols, moves, start, accepting, costs, total):
    if not nfa(xs, states, symbols, moves, start, accepting):
        return False
    run = accumulate(xs, lambda q, x: moves[q - 1][x - 1], initial=start)
    return total == sum(costs[q - 1][x - 1] for q, x in zip(run, xs))


def cost_mdd(xs, _nodes, _levels, _edges, tails, labels, costs, heads, total):
    reached = {(1, 0)}
    for x in xs:
        edges = zip(tails, labels, costs, heads)
        reached = {(h, paid + c) for t, label, c, h in edges for n, paid in reached if n == t and x in label}
    return (0, total) in reached


def mdd(xs, nodes, levels, edges, tails, labels, heads):
    return cost_mdd(xs, nodes, levels, edges, tails, labels, [0] * edges, heads, 0)


def counts_within(xs, cover, lower, upper):
    return all(lo <= xs.count(v) <= hi for v, lo, hi in zip(cover, lower, upper))


def load(k, bins, weights):
    return sum(weight for b, weight in zip(bins, weights) if b == k)


def loads(limits, bins, weights, fits):
    return set(present(bins)) <= set(limits.indices) and all(
        fits(load(k, bins, weights), limits.at(k)) for k in limits.indices
    )


def precede(before, after, xs):
    for x in xs:
        has_before, has_after = (e in x if isinstance(x, frozenset) else e == x for e in (before, after))
        if has_before != has_after:
            return has_before
    return True


def chain(order, xs):
    return all(precede(before, after, xs) for before, after in pairwise(order))


def rises_by_ones(xs):
    return all(x <= max([0, *xs[:i]]) + 1 for i, x in enumerate(xs))


def sliding_sum(low, up, size, xs):
    return all(low <= sum(xs[i : i + size]) <= up for i in range(len(xs) - size + 1))


def span(start, duration, starts, durations):
    tasks = [(s, s + d) for s, d in zip(starts, durations) if s is not None]
    if not tasks:
        return start is None and duration == 0
    return start == min(tasks)[0] and start + duration == max(end for _, end in tasks)


class Subgraph:
    def __init__(self, tails, heads, ns, es, directed):
        self.nodes = {v for v in ns.indices if ns.at(v)}
        self.edges = [(tail, head) for tail, head, chosen in zip(tails, heads, es) if chosen]
        self.arcs = self.edges + ([] if directed else [edge[::-1] for edge in self.edges])

    def reachable(self, root):
        reached = {root}
        for _ in self.arcs:
            reached |= {head for tail, head in self.arcs if tail in reached}
        return reached == self.nodes and all({*edge} <= self.nodes for edge in self.edges)

    def connected(self):
        return any(map(self.reachable, self.nodes))

    def tree(self, root):
        return self.reachable(root) and len(self.edges) == len(self.nodes) - 1

    def path(self, source, sink):
        walk = [source]
        while onward := [head for tail, head in self.arcs if tail == walk[-1] and head not in walk]:
            walk.append(onward[0])
        return self.tree(source) and set(walk) == self.nodes and walk[-1] == sink

    def dag(self):
        """The standard decomposition asks only for the head of each edge to be a node."""
        arcs = self.arcs
        for _ in self.arcs:
            arcs = [arc for arc in arcs if any(head == arc[0] for _, head in arcs)]
        return not arcs and all(head in self.nodes for _, head in self.arcs)
