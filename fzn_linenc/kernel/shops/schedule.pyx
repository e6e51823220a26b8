"""A schedule as one order of all the operations, and a mode for each. The times follow in one pass.

Each operation starts as soon as its lags and its machines allow, and notes what it waited for. So a critical
path can be read backwards from any term of the cost. The last node is the worst overrun of a deadline.
"""

cimport cython

cdef double OVERRUN_WEIGHT = 10  # times that of all the terms


@cython.final
cdef class Schedule:
    def __cinit__(self, shop):
        cdef Machine machine
        self.operations = len(shop.operations)
        uses = {mode: [] for mode in shop.modes}
        for number, given in enumerate(shop.machines):
            places = {mode: place for place, mode in enumerate(given.durations)}
            machine.places = len(places)
            machine.gaps.assign(len(places) ** 2 if given.gaps else 0, 0)
            for (first, second), gap in given.gaps.items():
                machine.gaps[places[first] * machine.places + places[second]] = gap
            self.machines.push_back(machine)
            for mode, place in places.items():
                uses[mode].append((number, place, given.durations[mode]))
        for modes in shop.operations:
            self.first_mode.push_back(self.modes.size())
            self.mode_of.push_back(self.modes.size())
            for mode in modes:
                self._add_mode(mode, uses[mode])
        self.first_mode.push_back(self.modes.size())
        nodes = [(0, min([mode.probe.earliest for mode in modes])) for modes in shop.operations]
        overrun = OVERRUN_WEIGHT * sum([weight for weight, _ in shop.terms]), 0
        for weight, release in [*nodes, *shop.terms, overrun]:
            self.weights.push_back(weight)
            self.releases.push_back(release)

    def _add_mode(self, given, uses):
        cdef Mode mode
        cdef Lag lag
        cdef Use use
        mode.earliest, mode.latest, mode.price = given.probe.earliest, given.probe.latest, given.price
        mode.first_lag, mode.first_use = self.lags.size(), self.uses.size()
        for lag.node, lag.length in given.lags.items():
            self.lags.push_back(lag)
        for use.machine, use.place, use.duration in uses:
            self.uses.push_back(use)
        mode.last_lag, mode.last_use = self.lags.size(), self.uses.size()
        self.modes.push_back(mode)

    def follow(self, order, modes):
        """Each operation's mode is given by its position among its own."""
        self.order.clear()
        for operation in order:
            self.order.push_back(operation)
            self.mode_of[operation] = self.first_mode[operation] + modes[operation]
        self.time()
        return self.cost

    def dispatch(self, order):
        """Take the operations in this order, each in the mode in which it ends first."""
        cdef int cause, operation
        self._clear()
        self.order.clear()
        for operation in order:
            self.order.push_back(operation)
            soonest = None
            for index in range(self.first_mode[operation], self.first_mode[operation + 1]):
                mode = &self.modes[index]
                duration = self.uses[mode.first_use].duration if mode.first_use < mode.last_use else 0
                end = self._start_in(operation, mode, &cause) + duration
                if soonest is None or end < soonest:
                    soonest, self.mode_of[operation] = end, index
            self._place(operation)
        self._add_terms()

    def runs(self):
        """Each operation with the position of its mode and its start, the earliest first."""
        self.sort_by_start()
        operations = [self.order[position] for position in range(self.operations)]
        return [(o, self.mode_of[o] - self.first_mode[o], self.times[o]) for o in operations]

    cdef void time(self) noexcept nogil:
        self._clear()
        for position in range(self.operations):
            self._place(self.order[position])
        self._add_terms()

    cdef void sort_by_start(self) noexcept nogil:
        """This changes no time. By insertion, as the order is nearly sorted."""
        cdef int position, operation
        for first_unsorted in range(1, self.operations):
            operation, position = self.order[first_unsorted], first_unsorted
            while position and self.times[self.order[position - 1]] > self.times[operation]:
                self.order[position], position = self.order[position - 1], position - 1
            self.order[position] = operation
        self.ticks += self.operations

    cdef void _clear(self) noexcept nogil:
        self.times, self.cost, self.load = self.releases, 0, 0
        self.causes.assign(self.times.size(), NOBODY)
        for index in range(self.machines.size()):
            self.machines[index].operation = NOBODY

    cdef inline Value _start_in(self, int operation, Mode* mode, int* cause) noexcept nogil:
        cdef Value start = self.times[operation], free
        cause[0] = self.causes[operation]
        if mode.earliest > start:
            start = mode.earliest
        for index in range(mode.first_use, mode.last_use):
            machine = &self.machines[self.uses[index].machine]
            if machine.operation == NOBODY:
                continue
            free = machine.end
            if not machine.gaps.empty():
                gap = machine.gaps[machine.place * machine.places + self.uses[index].place]
                free = max(free, machine.start + gap)
            if free >= start:
                start, cause[0] = free, machine.operation
        return start

    cdef inline void _place(self, int operation) noexcept nogil:
        cdef int cause, overrun = self.times.size() - 1
        mode = &self.modes[self.mode_of[operation]]
        start = self._start_in(operation, mode, &cause)
        self.times[operation], self.causes[operation] = start, cause
        self.cost += mode.price
        for index in range(mode.first_use, mode.last_use):
            use = &self.uses[index]
            machine = &self.machines[use.machine]
            machine.operation, machine.place = operation, use.place
            machine.start, machine.end = start, start + use.duration
            self.load += use.duration
        for index in range(mode.first_lag, mode.last_lag):
            lag = &self.lags[index]
            if start + lag.length > self.times[lag.node]:
                self.times[lag.node], self.causes[lag.node] = start + lag.length, operation
        if start - mode.latest > self.times[overrun]:
            self.times[overrun], self.causes[overrun] = start - mode.latest, operation

    cdef void _add_terms(self) noexcept nogil:
        for node in range(self.operations, self.times.size()):
            self.cost += self.weights[node] * (self.times[node] - self.releases[node])
        self.ticks += 20 + self.weights.size() // 4
        self.ticks += (self.lags.size() + self.uses.size()) * self.operations // self.modes.size()
