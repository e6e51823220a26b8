"""One tour through the depots and some of the customers, with the loads and times that flow along it.

Each node knows the values of each flow that can reach it, and those from which the rest of the tour can go
on. So whether a node fits between two others is known at once, whatever the length of their route.
"""

cimport cython

from fzn_linenc.kernel.literals cimport bias


@cython.final
cdef class Network:
    def __cinit__(self, costs, depots, flows):
        """`costs` has a mapping for each tail. A flow has a range for each node, and one for each arc."""
        cdef Flow flow
        cdef Range free, given
        cdef int tail, head
        self.size, self.anchor = len(costs), depots[0]
        self.forbidden = 1 + 4 * sum([max(map(abs, row.values()), default=0) for row in costs])
        self.costs.resize(<size_t>self.size * self.size, self.forbidden)
        for tail, row in enumerate(costs):
            for head, cost in row.items():
                self.costs[<size_t>tail * self.size + head] = cost
        self.is_depot.resize(self.size)
        for head in depots:
            self.is_depot[head] = True
        free.lo, free.hi = -bias(), bias()
        for allowed, gains in flows:
            flow.allowed.clear()
            for given.lo, given.hi in allowed:
                flow.allowed.push_back(given)
            flow.gain.assign(self.costs.size(), free)
            for tail, row in enumerate(gains):
                for head, (given.lo, given.hi) in row.items():
                    flow.gain[<size_t>tail * self.size + head] = given
            self.flows.push_back(flow)


@cython.final
cdef class Tour:
    def __cinit__(self, Network network):
        self.network = network

    def follow(self, nodes):
        """Visit these in order, and leave the others out. Returns whether the flows allow that."""
        cdef int tail, head
        network = self.network
        self.after.assign(network.size, ABSENT)
        self.before.assign(network.size, ABSENT)
        for tail, head in zip(nodes, [*nodes[1:], nodes[0]]):
            self.after[tail], self.before[head] = head, tail
        self.cost = 0
        for tail in range(network.size):
            self.cost += network.cost(tail, tail if self.after[tail] == ABSENT else self.after[tail])
        self.reached.clear()
        for flow in range(network.flows.size()):
            for tail in range(network.size):
                self.reached.push_back(network.flows[flow].allowed[tail])
        self.viable = self.reached
        return all([self.refresh(tail, self.after[tail]) for _ in range(2) for tail in nodes])

    def successors(self):
        """A node that is left out is its own."""
        return [node if self.after[node] == ABSENT else self.after[node] for node in range(self.network.size)]

    cdef void copy(self, Tour other) noexcept nogil:
        self.after, self.before, self.cost = other.after, other.before, other.cost
        self.reached, self.viable = other.reached, other.viable
        self.ticks += self.reached.size() // 2 + self.after.size() // 4

    cdef bint fits(self, int node, int tail) noexcept nogil:
        cdef int head = self.after[tail], first
        self.ticks += 3
        for flow in range(self.network.flows.size()):
            first = flow * self.network.size
            values = self.network.forward(flow, self.reached[first + tail], tail, node)
            if values.lo > values.hi:
                return False
            values = self.network.forward(flow, values, node, head)
            if max(values.lo, self.viable[first + head].lo) > min(values.hi, self.viable[first + head].hi):
                return False
        return True

    cdef void insert(self, int node, int tail) noexcept nogil:
        head = self.after[tail]
        self.cost += self.network.cost(tail, node) + self.network.cost(node, head)
        self.cost -= self.network.cost(tail, head) + self.network.cost(node, node)
        self.after[tail], self.before[node], self.after[node], self.before[head] = node, tail, head, node
        self.refresh(tail, node)
        self.refresh(node, head)

    cdef void unlink(self, int node) noexcept nogil:
        """The flows are out of date until the new arc is refreshed."""
        tail, head = self.before[node], self.after[node]
        self.cost -= self.network.cost(tail, node) + self.network.cost(node, head)
        self.cost += self.network.cost(tail, head) + self.network.cost(node, node)
        self.after[tail], self.before[head], self.after[node], self.before[node] = head, tail, ABSENT, ABSENT

    cdef bint refresh(self, int tail, int head) noexcept nogil:
        """Carry each flow both ways from a new arc, as far as it changes. False if one is left no value."""
        cdef bint is_feasible = True
        cdef int first, here, there
        for flow in range(self.network.flows.size()):
            first, here, there = flow * self.network.size, tail, head
            while True:
                values = self.network.forward(flow, self.reached[first + here], here, there)
                is_feasible &= values.lo <= values.hi
                if there == self.network.anchor or not replace(&self.reached[first + there], values):
                    break
                here, there, self.ticks = there, self.after[there], self.ticks + 3
            here, there = tail, head
            while here != self.network.anchor:
                values = self.network.backward(flow, self.viable[first + there], here, there)
                if not replace(&self.viable[first + here], values):
                    break
                here, there, self.ticks = self.before[here], here, self.ticks + 3
        return is_feasible


cdef inline bint replace(Range* known, Range values) noexcept nogil:
    """Whether that changed it."""
    if known.lo == values.lo and known.hi == values.hi:
        return False
    known[0] = values
    return True
