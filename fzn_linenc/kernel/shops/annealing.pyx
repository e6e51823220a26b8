"""Simulated annealing on the order and the modes of a schedule, aimed at critical paths.

A move takes an operation from the critical path of a costly term, perhaps gives it another mode, and carries
it past a few others on its machine. Whatever must come after it, or before it, goes along, so every order
is feasible. Shorter modes are slightly preferred, as many schedules have one makespan.
"""

cimport cython
from libc.math cimport log
from libc.stdint cimport int64_t, uint64_t

from fzn_linenc.kernel.cooling cimport Cooling, has_cooled, temperature
from fzn_linenc.kernel.random cimport Random, below, fraction
from fzn_linenc.kernel.shops.schedule cimport NOBODY, Schedule
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS

cdef double HOT = 0.12  # times the typical rise of the cost in a move
cdef double COLD = 0.02
cdef double LOAD_WEIGHT = 1.5  # of a machine's mean load, against the heaviest term
cdef double OFF_PATH = 0.15  # of the moves


@cython.final
cdef class ShopAnnealing:
    cdef Schedule schedule
    cdef Random random
    cdef Cooling cooling
    cdef vector[int] best_order, best_modes, kept_order, kept_modes
    cdef vector[int] critical, carried
    cdef vector[char] is_carried  # by node
    cdef readonly double best_cost
    cdef double energy, load_weight, typical_rise

    def __cinit__(self, Schedule schedule, uint64_t seed):
        """It starts from the order and the modes that the schedule has."""
        self.schedule, self.random.state = schedule, seed
        self.cooling.hot, self.cooling.cold = HOT, COLD
        self.cooling.length = LIMITS.first_shop_cooling * schedule.operations
        heaviest = max([schedule.weights[node] for node in range(schedule.weights.size() - 1)])
        self.load_weight = LOAD_WEIGHT * heaviest / schedule.machines.size()
        self.adopt()

    def adopt(self):
        """Take the schedule's order and modes as the best."""
        self._keep_as_best()
        self._accept()

    def show_best(self):
        self._return_to_best()

    cdef void _return_to_best(self) noexcept nogil:
        self.schedule.order, self.schedule.mode_of = self.best_order, self.best_modes
        self.schedule.time()

    def search(self, int64_t ticks):
        """Whether it found a better schedule."""
        cdef double before = self.best_cost
        ticks += self.schedule.ticks
        self.schedule.order, self.schedule.mode_of = self.kept_order, self.kept_modes
        with nogil:
            while self.schedule.ticks < ticks:
                self._step()
        return self.best_cost < before

    cdef void _step(self) noexcept nogil:
        if has_cooled(&self.cooling):
            self._return_to_best()
            self._accept()
        cdef int operation = below(&self.random, self.schedule.operations)
        if not self.critical.empty() and fraction(&self.random) >= OFF_PATH:
            operation = self.critical[below(&self.random, self.critical.size())]
        if not self._move(operation):
            return
        self.schedule.time()
        rise = self.schedule.cost + self.load_weight * self.schedule.load - self.energy
        if rise > 0:
            self.typical_rise += (rise - self.typical_rise) * (0.001 if self.typical_rise else 1)
        if self.schedule.cost < self.best_cost:
            self._keep_as_best()
        if rise <= -self.typical_rise * temperature(&self.cooling) * log(1 - fraction(&self.random)):
            self._accept()
        else:
            self.schedule.order = self.kept_order
            self.schedule.mode_of[operation] = self.kept_modes[operation]

    cdef void _keep_as_best(self) noexcept nogil:
        self.best_order, self.best_modes = self.schedule.order, self.schedule.mode_of
        self.best_cost = self.schedule.cost

    cdef void _accept(self) noexcept nogil:
        """Note the critical paths of a few terms, drawn by their cost."""
        cdef int operation
        cdef double total = 0, mark
        self.schedule.sort_by_start()
        self.kept_order, self.kept_modes = self.schedule.order, self.schedule.mode_of
        self.energy = self.schedule.cost + self.load_weight * self.schedule.load
        self.critical.clear()
        for node in range(self.schedule.operations, self.schedule.times.size()):
            total += self._cost_of(node)
        mark = total * fraction(&self.random) / 3
        for node in range(self.schedule.operations, self.schedule.times.size()):
            mark -= self._cost_of(node)
            operation = self.schedule.causes[node] if mark < 0 else NOBODY
            while mark < 0:
                mark += total / 3
            while operation != NOBODY:
                self.critical.push_back(operation)
                operation = self.schedule.causes[operation]

    cdef inline double _cost_of(self, int node) noexcept nogil:
        return self.schedule.weights[node] * (self.schedule.times[node] - self.schedule.releases[node])

    cdef bint _move(self, int operation) noexcept nogil:
        """False if nothing changed."""
        cdef int first = self.schedule.first_mode[operation], known = self.schedule.mode_of[operation]
        cdef int chosen = known, position = 0, direction = 1 - 2 * below(&self.random, 2)
        if below(&self.random, 2):
            chosen = first + below(&self.random, self.schedule.first_mode[operation + 1] - first)
        cdef int passes = chosen == known
        while fraction(&self.random) < 0.45:
            passes += 1
        self.schedule.mode_of[operation] = chosen
        self.schedule.ticks += 20 + self.schedule.operations // 8
        mode = &self.schedule.modes[chosen]
        if not passes or mode.first_use == mode.last_use:
            return chosen != known
        use = &self.schedule.uses[mode.first_use + below(&self.random, mode.last_use - mode.first_use)]
        while self.schedule.order[position] != operation:
            position += 1
        last = self._last_passed(position, direction, use.machine, passes)
        self._carry(position, last, direction)
        return chosen != known or last != position

    cdef int _last_passed(self, int position, int direction, int machine, int passes) noexcept nogil:
        cdef int last = position
        while passes and 0 <= (position := position + direction) < self.schedule.operations:
            mode = &self.schedule.modes[self.schedule.mode_of[self.schedule.order[position]]]
            for index in range(mode.first_use, mode.last_use):
                if self.schedule.uses[index].machine == machine:
                    last, passes = position, passes - 1
        return last

    cdef void _carry(self, int first, int last, int direction) noexcept nogil:
        """Move the operation at `first` beyond `last`, with those between that the lags tie to it."""
        cdef int free = first, position = first, operation
        order = &self.schedule.order
        self.is_carried.assign(self.schedule.times.size(), False)
        self.carried.clear()
        while position != last + direction:
            operation = order[0][position]
            if self._is_tied(operation, position == first, direction):
                self.carried.push_back(operation)
            else:
                order[0][free], free = operation, free + direction
            position += direction
        for index in range(self.carried.size()):
            order[0][free], free = self.carried[index], free + direction
        self.schedule.ticks += 2 * (last - first) * direction

    cdef inline bint _is_tied(self, int operation, bint is_moved, int direction) noexcept nogil:
        """By the lags of any of its modes, so that a later change of mode leaves the order feasible."""
        cdef int first = self.schedule.modes[self.schedule.first_mode[operation]].first_lag
        cdef int last = self.schedule.modes[self.schedule.first_mode[operation + 1] - 1].last_lag
        self.is_carried[operation] |= is_moved
        for index in range(first, last):
            node = self.schedule.lags[index].node
            if direction > 0:
                self.is_carried[node] |= self.is_carried[operation]
            else:
                self.is_carried[operation] |= self.is_carried[node]
        return self.is_carried[operation]
